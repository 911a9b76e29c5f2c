// SPDX-License-Identifier: GPL-2.0-only
#include "files.h"

#include "transient.h"

#include <array>
#include <cerrno>
#include <functional>
#include <memory>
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

fs::path
NamePartial(const fs::path& file)
{
    return file.string() + "." + MakeUniqueName() + PARTIAL;
}

/// `fill` writes the contents, and gives false if it cannot.
void
Replace(const fs::path& file, const std::function<bool(std::FILE*)>& fill)
{
    const Transient partial(NamePartial(file));
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(
        std::fopen(partial.GetPath().c_str(), "wbx"),
        std::fclose);
    if (!stream || !fill(stream.get()) || std::fflush(stream.get()) != 0 ||
        fsync(fileno(stream.get())) != 0 || std::fclose(stream.release()) != 0 ||
        std::rename(partial.GetPath().c_str(), file.c_str()) != 0)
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
    : m_file(std::move(file))
{
    const Transient name(NamePartial(m_file));
    m_stream = std::fopen(name.GetPath().c_str(), "w+bx");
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
}

void
AtomicFile::Write(std::string_view text)
{
    if (std::fwrite(text.data(), 1, text.size(), m_stream) != text.size())
    {
        Fail("write", m_file);
    }
}

// No portable call gives a name back to an open file, so it is copied.
void
AtomicFile::Commit()
{
    Replace(m_file, [this](std::FILE* copy) {
        bool sound = std::fseek(m_stream, 0, SEEK_SET) == 0;
        std::array<char, 65536> buffer;
        while (sound && std::feof(m_stream) == 0)
        {
            const size_t count = std::fread(buffer.data(), 1, buffer.size(), m_stream);
            sound =
                std::ferror(m_stream) == 0 && std::fwrite(buffer.data(), 1, count, copy) == count;
        }
        return sound;
    });
    std::fclose(std::exchange(m_stream, nullptr));
}

void
WriteFile(const fs::path& file, std::string_view text)
{
    Replace(file, [text](std::FILE* stream) {
        return std::fwrite(text.data(), 1, text.size(), stream) == text.size();
    });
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
