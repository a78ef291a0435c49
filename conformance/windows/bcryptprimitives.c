/* Rust's standard library takes random numbers from this library of Windows 10's, which Wine 8 lacks. */
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *out, SIZE_T len) { return RtlGenRandom(out, (ULONG)len); }
