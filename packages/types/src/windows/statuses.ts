/** NDK is disabled on the adapter. */
export const NDIS_STATUS_ADAPTER_NOT_READY = 0xc0010011;
/** A token, range or right does not allow the access. */
export const STATUS_ACCESS_VIOLATION = 0xc0000005;
/** A connection between these two endpoints exists. */
export const STATUS_ADDRESS_ALREADY_EXISTS = 0xc000020a;
/** A CQ overran, or a message was larger than its receive. */
export const STATUS_BUFFER_OVERFLOW = 0x80000005;
/** The output does not fit; the size parameter now holds what is needed. */
export const STATUS_BUFFER_TOO_SMALL = 0xc0000023;
/** The request was flushed. */
export const STATUS_CANCELLED = 0xc0000120;
/** The other side gave the connection up. */
export const STATUS_CONNECTION_ABORTED = 0xc0000241;
/** The connector or queue pair already has a connection. */
export const STATUS_CONNECTION_ACTIVE = 0xc000023b;
/** The queue pair or connector is not connected. */
export const STATUS_CONNECTION_INVALID = 0xc000023a;
/** Nobody listens there, or the listener said no. */
export const STATUS_CONNECTION_REFUSED = 0xc0000236;
/** The request is longer than the adapter can transfer. */
export const STATUS_DATA_OVERRUN = 0xc000003c;
/** A window is still bound to the region. */
export const STATUS_DEVICE_BUSY = 0x80000011;
/** No host answers at that address. */
export const STATUS_HOST_UNREACHABLE = 0xc000023d;
/** The adapter cannot go that high. */
export const STATUS_IMPLEMENTATION_LIMIT = 0xc000042b;
/** The provider ran short of memory or queue space. */
export const STATUS_INSUFFICIENT_RESOURCES = 0xc000009a;
/** The hardware failed. */
export const STATUS_INTERNAL_ERROR = 0xc00000e5;
/** The address is malformed, or not this adapter's. */
export const STATUS_INVALID_ADDRESS = 0xc0000141;
/** The private data is longer than the adapter carries. */
export const STATUS_INVALID_BUFFER_SIZE = 0xc0000206;
/** The object's state does not allow the request. */
export const STATUS_INVALID_DEVICE_REQUEST = 0xc0000010;
/** An argument is out of range. */
export const STATUS_INVALID_PARAMETER = 0xc000000d;
/** The arguments are valid one by one, but not together. */
export const STATUS_INVALID_PARAMETER_MIX = 0xc0000030;
/** The peer did not answer in time. */
export const STATUS_IO_TIMEOUT = 0xc00000b5;
/** The local link is down. */
export const STATUS_NETWORK_UNREACHABLE = 0xc000023c;
/** The adapter lacks the feature. */
export const STATUS_NOT_SUPPORTED = 0xc00000bb;
/** The result will come through the completion callback. */
export const STATUS_PENDING = 0x103;
/** The request caused an error at the peer. */
export const STATUS_REMOTE_RESOURCES = 0xc000013d;
/** The local address and port are taken. */
export const STATUS_SHARING_VIOLATION = 0xc0000043;
/** It worked. */
export const STATUS_SUCCESS = 0x0;
/** No ephemeral port is free. */
export const STATUS_TOO_MANY_ADDRESSES = 0xc0000209;
