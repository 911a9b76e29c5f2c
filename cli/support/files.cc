// SPDX-License-Identifier: GPL-2.0-only
#include "files.h"

#include <array>
#include <cerrno>
#include <random>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr const char* PARTIAL = ".hdr-partial";

[[noreturn]] void
Fail(const std::string& verb, const fs::path& file, int cause = errno)
{
    throw std::system_error(cause, std::generic_category(), "cannot " + verb + " " + file.string());
}

void
WriteInPlace(const fs::path& file, const char* mode, std::string_view text)
{
    std::FILE* stream = std::fopen(file.c_str(), mode);
    if (!stream)
    {
        Fail("write", file);
    }
    const bool written = std::fwrite(text.data(), 1, text.size(), stream) == text.size();
    if (std::fclose(stream) != 0 || !written)
    {
        Fail("write", file);
    }
}

} // namespace

std::string
ReadFile(const fs::path& file)
{
    std::FILE* stream = std::fopen(file.c_str(), "rb");
    if (!stream)
    {
        Fail("read", file);
    }
    std::string text;
    std::array<char, 16384> buffer;
    while (const size_t count = std::fread(buffer.data(), 1, buffer.size(), stream))
    {
        text.append(buffer.data(), count);
    }
    const int cause = std::ferror(stream) != 0 ? errno : 0;
    std::fclose(stream);
    if (cause != 0)
    {
        Fail("read", file, cause);
    }
    return text;
}

AtomicFile::AtomicFile(fs::path file)
    : m_file(std::move(file)),
      m_partial(m_file.string() + "." + MakeUniqueName() + PARTIAL),
      m_stream(std::fopen(m_partial.c_str(), "wbx"))
{
    if (!m_stream)
    {
        Fail("write", m_file);
    }
}

AtomicFile::~AtomicFile()
{
    if (m_stream)
    {
        std::fclose(m_stream);
    }
    std::remove(m_partial.c_str());
}

void
AtomicFile::Write(std::string_view text)
{
    if (std::fwrite(text.data(), 1, text.size(), m_stream) != text.size())
    {
        Fail("write", m_file);
    }
}

void
AtomicFile::Commit()
{
    if (std::fflush(m_stream) != 0 || fsync(fileno(m_stream)) != 0 ||
        std::fclose(std::exchange(m_stream, nullptr)) != 0 ||
        std::rename(m_partial.c_str(), m_file.c_str()) != 0)
    {
        Fail("write", m_file);
    }
}

void
WriteFile(const fs::path& file, std::string_view text)
{
    AtomicFile output(file);
    output.Write(text);
    output.Commit();
}

void
OverwriteFile(const fs::path& file, std::string_view text)
{
    WriteInPlace(file, "wb", text);
}

void
AppendToFile(const fs::path& file, std::string_view text)
{
    WriteInPlace(file, "ab", text);
}

void
MakeFolder(const fs::path& folder)
{
    std::error_code error;
    fs::create_directories(folder, error);
    if (error)
    {
        Fail("make the folder", folder, error.value());
    }
}

void
RemovePartialFiles(const fs::path& folder)
{
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored))
    {
        if (entry.path().extension() == PARTIAL)
        {
            fs::remove(entry, ignored);
        }
    }
}

std::string
MakeUniqueName()
{
    std::random_device device;
    std::array<char, 17> name{};
    std::snprintf(name.data(), name.size(), "%08x%08x", device(), device());
    return name.data();
}

} // namespace ns3::hdr::cli
