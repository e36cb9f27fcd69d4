// Compiles HLSL with the dxcompiler.dll beside it, and with the flags of wgpu-hal 30's `compile_dxc`:
// `compile.exe FILE ENTRY PROFILE [FILE ENTRY PROFILE]...`. It prints what DXC refuses, and then fails.

#include <unknwn.h>
#include <windows.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

// MinGW has no dxcapi.h. These are its interfaces, each as far as the last method that is called.
struct Blob : IUnknown {
    virtual const char *GetBufferPointer() = 0;
    virtual SIZE_T GetBufferSize() = 0;
};

struct Result : IUnknown {
    virtual HRESULT GetStatus(HRESULT *status) = 0;
    virtual HRESULT GetResult(Blob **code) = 0;
    virtual HRESULT GetErrorBuffer(Blob **errors) = 0;
};

struct Buffer {
    const void *bytes;
    SIZE_T size;
    UINT encoding;
};

struct Compiler : IUnknown {
    virtual HRESULT Compile(const Buffer *source, const wchar_t **arguments, UINT32 count, IUnknown *includes,
                            REFIID wanted, Result **result) = 0;
};

// CLSID_DxcCompiler, IDxcCompiler3 and IDxcOperationResult.
const GUID COMPILER_CLASS = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
const GUID COMPILER_ID = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
const GUID RESULT_ID = {0xcedb484a, 0xd4e9, 0x445a, {0xb9, 0x91, 0xca, 0x21, 0xca, 0x15, 0x7d, 0xc2}};

// Null if the library does not load. It stays loaded until the program ends.
static Compiler *load_compiler() {
    using Create = HRESULT (*)(REFCLSID, REFIID, Compiler **);
    static const HMODULE library = LoadLibraryW(L"dxcompiler.dll");
    if (library == nullptr) {
        return nullptr;
    }
    void *address = reinterpret_cast<void *>(GetProcAddress(library, "DxcCreateInstance"));
    Compiler *compiler = nullptr;
    if (address == nullptr || FAILED(reinterpret_cast<Create>(address)(COMPILER_CLASS, COMPILER_ID, &compiler))) {
        return nullptr;
    }
    return compiler;
}

static bool compiles(Compiler &compiler, const wchar_t *file, const wchar_t *entry, const wchar_t *profile) {
    std::ifstream stream(std::filesystem::path(file), std::ios::binary);
    if (!stream) {
        std::fprintf(stderr, "%ls cannot be read\n", file);
        return false;
    }
    const std::string text(std::istreambuf_iterator<char>(stream), {});
    const Buffer source = {text.data(), text.size(), CP_UTF8};
    const wchar_t *arguments[] = {file, L"-E", entry, L"-T", profile, L"-HV", L"2018", L"-no-warnings", L"-Ges"};
    Result *result = nullptr;
    if (FAILED(compiler.Compile(&source, arguments, std::size(arguments), nullptr, RESULT_ID, &result))) {
        std::fprintf(stderr, "DXC gave no result for %ls\n", file);
        return false;
    }
    HRESULT status = E_FAIL;
    result->GetStatus(&status);
    if (FAILED(status)) {
        std::fprintf(stderr, "DXC refused %ls\n", file);
        Blob *errors = nullptr;
        if (SUCCEEDED(result->GetErrorBuffer(&errors)) && errors != nullptr) {
            std::fprintf(stderr, "%.*s\n", static_cast<int>(errors->GetBufferSize()), errors->GetBufferPointer());
            errors->Release();
        }
    }
    result->Release();
    return SUCCEEDED(status);
}

int wmain(int count, wchar_t **arguments) {
    if (count < 4 || count % 3 != 1) {
        std::fputs("usage: compile.exe FILE ENTRY PROFILE [FILE ENTRY PROFILE]...\n", stderr);
        return 2;
    }
    Compiler *compiler = load_compiler();
    if (compiler == nullptr) {
        std::fputs("dxcompiler.dll does not load\n", stderr);
        return 2;
    }
    bool all_compile = true;
    for (int first = 1; first < count; first += 3) {
        all_compile &= compiles(*compiler, arguments[first], arguments[first + 1], arguments[first + 2]);
    }
    return all_compile ? 0 : 1;
}
