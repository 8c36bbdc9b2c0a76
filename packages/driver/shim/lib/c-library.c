// The C library. `Width` is the bytes in a character, so that one helper serves both kinds of string.

static WCHAR CharacterAt(const VOID *Text, size_t Index, ULONG Width) {
    return Width == 1 ? ((PCUCHAR)Text)[Index] : ((PCWSTR)Text)[Index];
}

static VOID SetCharacter(PVOID Text, size_t Index, ULONG Width, WCHAR Character) {
    if (Width == 1) ((PUCHAR)Text)[Index] = (UCHAR)Character;
    else ((PWSTR)Text)[Index] = Character;
}

static size_t LengthOf(const VOID *Text, size_t Most, ULONG Width) {
    size_t length = 0;
    while (length < Most && CharacterAt(Text, length, Width)) length++;
    return length;
}

static int CompareTexts(const VOID *First, const VOID *Second, size_t Most, ULONG Width, BOOLEAN IgnoresCase) {
    for (size_t index = 0; index < Most; index++) {
        int a = CharacterAt(First, index, Width), b = CharacterAt(Second, index, Width);
        int difference = IgnoresCase ? tolower(a) - tolower(b) : a - b;
        if (difference || !a) return difference;
    }
    return 0;
}

static PVOID FindCharacter(const VOID *Text, WCHAR Wanted, ULONG Width, BOOLEAN WantsLast) {
    PCHAR found = NULL;
    for (size_t index = 0, length = LengthOf(Text, SIZE_MAX, Width); index <= length; index++)
        if (CharacterAt(Text, index, Width) == Wanted && (WantsLast || !found)) found = (PCHAR)Text + index * Width;
    return found;
}

static PVOID FindText(const VOID *Text, const VOID *Wanted, ULONG Width) {
    for (PCHAR at = (PCHAR)Text;; at += Width) {
        if (!CompareTexts(at, Wanted, LengthOf(Wanted, SIZE_MAX, Width), Width, FALSE)) return at;
        if (!CharacterAt(at, 0, Width)) return NULL;
    }
}

static PVOID AppendText(PVOID Target, size_t Start, const VOID *Source, size_t Most, ULONG Width) {
    size_t length = LengthOf(Source, Most, Width);
    memmove((PCHAR)Target + Start * Width, Source, length * Width);
    SetCharacter(Target, Start + length, Width, 0);
    return Target;
}

static PVOID CopyPadded(PVOID Target, const VOID *Source, size_t Count, ULONG Width) {
    memset(Target, 0, Count * Width);
    return memmove(Target, Source, LengthOf(Source, Count, Width) * Width);
}

// As Microsoft's _vsnprintf: no zero follows a text that fills the buffer, and one that is cut gives -1.
static int PrintInto(PVOID Target, size_t Room, ULONG Width, const VOID *Format, va_list Arguments) {
    size_t length = NdkpiFormat(Target, Room, Width, Format, Arguments);
    if (length < Room) SetCharacter(Target, length, Width, 0);
    return length <= Room || !Target ? (int)length : -1;
}

static int PrintSafely(PVOID Target, size_t Room, size_t Most, ULONG Width, const VOID *Format, va_list Arguments) {
    int length = PrintInto(Target, min(Room - 1, Most), Width, Format, Arguments);
    if (length < 0 && Most != _TRUNCATE && Most >= Room) NdkpiMisuse("was given too small a buffer");
    SetCharacter(Target, length < 0 ? min(Room - 1, Most) : length, Width, 0);
    return length;
}

static int CopySafely(PVOID Target, size_t Room, size_t Start, const VOID *Source, size_t Most, ULONG Width) {
    BOOLEAN fits = Start + LengthOf(Source, Most, Width) < Room;
    if (!fits && (Most != _TRUNCATE || Start >= Room)) NdkpiMisuse("was given too small a buffer");
    AppendText(Target, Start, Source, min(Most, Room - 1 - Start), Width);
    return fits ? 0 : 80; // STRUNCATE
}

ROUTINE int isdigit(int c) { return c >= '0' && c <= '9'; }
ROUTINE int isupper(int c) { return c >= 'A' && c <= 'Z'; }
ROUTINE int islower(int c) { return c >= 'a' && c <= 'z'; }
ROUTINE int isxdigit(int c) { return isdigit(c) || (tolower(c) >= 'a' && tolower(c) <= 'f'); }
ROUTINE int isspace(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
ROUTINE int isprint(int c) { return c >= ' ' && c <= '~'; }
ROUTINE int tolower(int c) { return isupper(c) ? c + 'a' - 'A' : c; }
ROUTINE int toupper(int c) { return islower(c) ? c - 'a' + 'A' : c; }
ROUTINE int abs(int Value) { return Value < 0 ? -Value : Value; }

ROUTINE size_t strlen(const char *Text) { return LengthOf(Text, SIZE_MAX, 1); }
ROUTINE size_t wcslen(const wchar_t *Text) { return LengthOf(Text, SIZE_MAX, 2); }
ROUTINE size_t strnlen(const char *Text, size_t Most) { return LengthOf(Text, Most, 1); }
ROUTINE size_t wcsnlen(const wchar_t *Text, size_t Most) { return LengthOf(Text, Most, 2); }
ROUTINE int strcmp(const char *A, const char *B) { return CompareTexts(A, B, SIZE_MAX, 1, FALSE); }
ROUTINE int wcscmp(const wchar_t *A, const wchar_t *B) { return CompareTexts(A, B, SIZE_MAX, 2, FALSE); }
ROUTINE int strncmp(const char *A, const char *B, size_t Most) { return CompareTexts(A, B, Most, 1, FALSE); }
ROUTINE int wcsncmp(const wchar_t *A, const wchar_t *B, size_t Most) { return CompareTexts(A, B, Most, 2, FALSE); }
ROUTINE int _stricmp(const char *A, const char *B) { return CompareTexts(A, B, SIZE_MAX, 1, TRUE); }
ROUTINE int _wcsicmp(const wchar_t *A, const wchar_t *B) { return CompareTexts(A, B, SIZE_MAX, 2, TRUE); }
ROUTINE int _strnicmp(const char *A, const char *B, size_t Most) { return CompareTexts(A, B, Most, 1, TRUE); }
ROUTINE int _wcsnicmp(const wchar_t *A, const wchar_t *B, size_t Most) { return CompareTexts(A, B, Most, 2, TRUE); }
ROUTINE char *strchr(const char *Text, int Wanted) { return FindCharacter(Text, (UCHAR)Wanted, 1, FALSE); }
ROUTINE wchar_t *wcschr(const wchar_t *Text, wchar_t Wanted) { return FindCharacter(Text, Wanted, 2, FALSE); }
ROUTINE char *strrchr(const char *Text, int Wanted) { return FindCharacter(Text, (UCHAR)Wanted, 1, TRUE); }
ROUTINE wchar_t *wcsrchr(const wchar_t *Text, wchar_t Wanted) { return FindCharacter(Text, Wanted, 2, TRUE); }
ROUTINE char *strstr(const char *Text, const char *Wanted) { return FindText(Text, Wanted, 1); }
ROUTINE wchar_t *wcsstr(const wchar_t *Text, const wchar_t *Wanted) { return FindText(Text, Wanted, 2); }
ROUTINE char *strcpy(char *Target, const char *Source) { return AppendText(Target, 0, Source, SIZE_MAX, 1); }
ROUTINE wchar_t *wcscpy(wchar_t *Target, const wchar_t *Source) { return AppendText(Target, 0, Source, SIZE_MAX, 2); }
ROUTINE char *strncpy(char *Target, const char *Source, size_t Count) { return CopyPadded(Target, Source, Count, 1); }
ROUTINE wchar_t *wcsncpy(wchar_t *Target, const wchar_t *Source, size_t Count) { return CopyPadded(Target, Source, Count, 2); }
ROUTINE char *strcat(char *Target, const char *Source) { return strncat(Target, Source, SIZE_MAX); }
ROUTINE wchar_t *wcscat(wchar_t *Target, const wchar_t *Source) { return wcsncat(Target, Source, SIZE_MAX); }
ROUTINE char *strncat(char *Target, const char *Source, size_t Most) { return AppendText(Target, strlen(Target), Source, Most, 1); }
ROUTINE wchar_t *wcsncat(wchar_t *Target, const wchar_t *Source, size_t Most) { return AppendText(Target, wcslen(Target), Source, Most, 2); }

ROUTINE int strcpy_s(char *Target, size_t Room, const char *Source) { return CopySafely(Target, Room, 0, Source, Room, 1); }
ROUTINE int wcscpy_s(wchar_t *Target, size_t Room, const wchar_t *Source) { return CopySafely(Target, Room, 0, Source, Room, 2); }
ROUTINE int strncpy_s(char *Target, size_t Room, const char *Source, size_t Most) { return CopySafely(Target, Room, 0, Source, Most, 1); }
ROUTINE int wcsncpy_s(wchar_t *Target, size_t Room, const wchar_t *Source, size_t Most) { return CopySafely(Target, Room, 0, Source, Most, 2); }
ROUTINE int strcat_s(char *Target, size_t Room, const char *Source) { return CopySafely(Target, Room, strlen(Target), Source, Room, 1); }
ROUTINE int wcscat_s(wchar_t *Target, size_t Room, const wchar_t *Source) { return CopySafely(Target, Room, wcslen(Target), Source, Room, 2); }

ROUTINE int memcpy_s(void *Target, size_t Room, const void *Source, size_t Bytes) {
    if (Bytes > Room) NdkpiMisuse("was given too small a buffer");
    memcpy(Target, Source, Bytes);
    return 0;
}

ROUTINE void *memchr(const void *Bytes, int Wanted, size_t Count) {
    for (PUCHAR at = (PUCHAR)Bytes; at < (PUCHAR)Bytes + Count; at++)
        if (*at == (UCHAR)Wanted) return at;
    return NULL;
}

ROUTINE int _vsnprintf(char *Target, size_t Room, const char *Format, va_list Arguments) { return PrintInto(Target, Room, 1, Format, Arguments); }
ROUTINE int _vsnwprintf(wchar_t *Target, size_t Room, const wchar_t *Format, va_list Arguments) { return PrintInto(Target, Room, 2, Format, Arguments); }
ROUTINE int _snprintf(char *Target, size_t Room, const char *Format, ...) { return PrintInto(Target, Room, 1, Format, NDKPI_ARGUMENTS_AFTER(Format)); }
ROUTINE int _snwprintf(wchar_t *Target, size_t Room, const wchar_t *Format, ...) { return PrintInto(Target, Room, 2, Format, NDKPI_ARGUMENTS_AFTER(Format)); }
ROUTINE int vsprintf(char *Target, const char *Format, va_list Arguments) { return PrintInto(Target, INT_MAX, 1, Format, Arguments); }
ROUTINE int sprintf(char *Target, const char *Format, ...) { return vsprintf(Target, Format, NDKPI_ARGUMENTS_AFTER(Format)); }
ROUTINE int vsprintf_s(char *Target, size_t Room, const char *Format, va_list Arguments) { return PrintSafely(Target, Room, Room, 1, Format, Arguments); }
ROUTINE int sprintf_s(char *Target, size_t Room, const char *Format, ...) { return vsprintf_s(Target, Room, Format, NDKPI_ARGUMENTS_AFTER(Format)); }
ROUTINE int swprintf_s(wchar_t *Target, size_t Room, const wchar_t *Format, ...) { return PrintSafely(Target, Room, Room, 2, Format, NDKPI_ARGUMENTS_AFTER(Format)); }
ROUTINE int _vsnprintf_s(char *Target, size_t Room, size_t Most, const char *Format, va_list Arguments) { return PrintSafely(Target, Room, Most, 1, Format, Arguments); }
ROUTINE int _snprintf_s(char *Target, size_t Room, size_t Most, const char *Format, ...) { return PrintSafely(Target, Room, Most, 1, Format, NDKPI_ARGUMENTS_AFTER(Format)); }

ROUTINE int atoi(const char *Text) {
    ULONG value;
    RtlCharToInteger(Text, 10, &value);
    return value;
}

ROUTINE void qsort(void *Items, size_t Count, size_t Size, int (*Compare)(const void *, const void *)) {
    for (size_t gap = Count / 2; gap > 0; gap /= 2)
        for (size_t next = gap; next < Count; next++)
            for (size_t at = next; at >= gap; at -= gap) {
                PCHAR later = (PCHAR)Items + at * Size, earlier = later - gap * Size;
                if (Compare(earlier, later) <= 0) break;
                for (size_t byte = 0; byte < Size; byte++) {
                    CHAR kept = earlier[byte];
                    earlier[byte] = later[byte];
                    later[byte] = kept;
                }
            }
}
