// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TEST_IO_SUPPORT_H
#define HDR_TEST_IO_SUPPORT_H

#include "ns3/hdr-error.h"

#include <filesystem>
#include <fstream>
#include <functional>
#include <gtest/gtest.h>
#include <unistd.h>

namespace ns3::hdr::test
{

/// The message of the InputError that the action throws.
inline std::string
ErrorOf(const std::function<void()>& action)
{
    try
    {
        action();
    }
    catch (const InputError& error)
    {
        return error.what();
    }
    return "(no error)";
}

inline testing::AssertionResult
Says(const std::string& text, const std::string& part)
{
    return text.find(part) != std::string::npos
               ? testing::AssertionSuccess()
               : testing::AssertionFailure() << "expected \"" << part << "\" in: " << text;
}

inline std::string
Lines(const std::vector<std::string>& lines)
{
    std::string text;
    for (const std::string& line : lines)
    {
        text += line + "\n";
    }
    return text;
}

inline std::string
Repeat(const std::string& text, size_t count)
{
    std::string repeated;
    for (size_t i = 0; i < count; ++i)
    {
        repeated += text;
    }
    return repeated;
}

/// An input, and what is expected of it: a result, or a part of a message.
struct Case
{
    std::string input;
    std::string expected;
};

/// A folder that lasts as long as this object.
class Scratch
{
  public:
    Scratch()
    {
        std::string name = testing::TempDir() + "hdr-input-XXXXXX";
        m_folder = mkdtemp(name.data());
    }

    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    ~Scratch()
    {
        std::filesystem::remove_all(m_folder);
    }

    std::string Write(const std::string& name, const std::string& bytes) const
    {
        std::ofstream(m_folder / name, std::ios::binary) << bytes;
        return m_folder / name;
    }

  private:
    std::filesystem::path m_folder;
};

} // namespace ns3::hdr::test

#endif
