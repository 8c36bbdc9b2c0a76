// Generated from shim/lib by "npm run api". Do not edit.
#pragma once

// wsk.c
NTSTATUS WskRegister(PWSK_CLIENT_NPI Npi, PWSK_REGISTRATION Registration);
NTSTATUS WskCaptureProviderNPI(PWSK_REGISTRATION Registration, ULONG TimeoutMs, PWSK_PROVIDER_NPI Npi);
VOID WskReleaseProviderNPI(PWSK_REGISTRATION Registration);
NTSTATUS WskQueryProviderCharacteristics(PWSK_REGISTRATION Registration, PWSK_PROVIDER_CHARACTERISTICS Characteristics);
VOID WskDeregister(PWSK_REGISTRATION Registration);
