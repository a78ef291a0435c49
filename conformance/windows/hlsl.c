/* Usage: hlsl fxc|dxc FILE...
 *
 * Compiles files named HASH.STAGE.ENTRY.hlsl with Microsoft's compilers and wgpu's options, and prints a line for
 * each: its name, the milliseconds, and "ok" or the complaint. */
#define COBJMACROS
#include <d3dcompiler.h>
#include <stdio.h>

/* MinGW has no header for DXC. Both interfaces start with the three methods of IUnknown. */
typedef struct {
    const void *start;
    SIZE_T len;
    UINT encoding;
} DxcBuffer;
typedef const struct {
    void *unknown[2];
    ULONG(WINAPI *Release)(void *);
    HRESULT(WINAPI *GetStatus)(void *, HRESULT *);
    void *GetResult;
    HRESULT(WINAPI *GetErrorBuffer)(void *, ID3DBlob **);
} *DxcResult;
typedef const struct {
    void *unknown[3];
    HRESULT(WINAPI *Compile)(void *, const DxcBuffer *, LPCWSTR *, UINT32, void *, const GUID *, DxcResult **);
} *DxcCompiler;

static const GUID compiler_class = {0x73E22D93, 0xE6CE, 0x47F3, {0xB5, 0xBF, 0xF0, 0x66, 0x4F, 0x39, 0xC1, 0xB0}};
static const GUID compiler_3 = {0x228B4687, 0x5A6A, 0x4730, {0x90, 0x0C, 0x97, 0x02, 0xB2, 0x20, 0x3F, 0x54}};
static const GUID operation_result = {0xCEDB484A, 0xD4E9, 0x445A, {0xB9, 0x91, 0xCA, 0x21, 0xCA, 0x15, 0x7D, 0xC2}};

static void *function_of(const char *library, const char *name) {
    void *function = (void *)GetProcAddress(LoadLibraryA(library), name);
    if (!function) printf("%s cannot be loaded\n", library), exit(1);
    return function;
}

static HRESULT with_fxc(DxcBuffer source, const char *stage, const char *entry, ID3DBlob **complaint) {
    __typeof__(&D3DCompile) compile = function_of("d3dcompiler_47.dll", "D3DCompile");
    char profile[16];
    ID3DBlob *code;
    snprintf(profile, sizeof profile, "%s_5_1", stage);
    return compile(source.start, source.len, "", NULL, NULL, entry, profile, D3DCOMPILE_ENABLE_STRICTNESS, 0, &code,
                   complaint);
}

static HRESULT with_dxc(DxcBuffer source, const char *stage, const char *entry, ID3DBlob **complaint) {
    typedef HRESULT WINAPI Create(const GUID *, const GUID *, DxcCompiler **);
    Create *create = function_of("dxcompiler.dll", "DxcCreateInstance");
    static DxcCompiler *compiler;
    WCHAR profile[16], wide_entry[64];
    LPCWSTR options[] = {L"-E", wide_entry, L"-T", profile, L"-HV", L"2018", L"-no-warnings", L"-Ges"};
    DxcResult *result;
    swprintf(profile, ARRAYSIZE(profile), L"%hs_6_0", stage);
    swprintf(wide_entry, ARRAYSIZE(wide_entry), L"%hs", entry);
    HRESULT status = compiler ? S_OK : create(&compiler_class, &compiler_3, &compiler);
    if (FAILED(status)) return status;
    status = (*compiler)->Compile(compiler, &source, options, ARRAYSIZE(options), NULL, &operation_result, &result);
    if (FAILED(status)) return status;
    (*result)->GetStatus(result, &status), (*result)->GetErrorBuffer(result, complaint), (*result)->Release(result);
    return status;
}

int main(int argc, char **argv) {
    static char text[4 << 20];
    for (int index = 2; index < argc; index++) {
        char stage[3], entry[64];
        FILE *file = fopen(argv[index], "rb");
        if (!file || sscanf(argv[index], "%*[^.].%2[^.].%63[^.]", stage, entry) != 2) return 1;
        DxcBuffer source = {text, fread(text, 1, sizeof text, file), CP_UTF8};
        fclose(file);
        ID3DBlob *complaint = NULL;
        DWORD start = GetTickCount();
        HRESULT status = (strcmp(argv[1], "fxc") ? with_dxc : with_fxc)(source, stage, entry, &complaint);
        printf("%s %lu ", argv[index], GetTickCount() - start);
        const char *said = complaint ? ID3D10Blob_GetBufferPointer(complaint) : NULL;
        const char *error = said && strstr(said, "error") ? strstr(said, "error") : "";
        SUCCEEDED(status) ? puts("ok") : printf("%#lx %.*s\n", status, (int)strcspn(error, "\n"), error);
        fflush(stdout);
    }
}
