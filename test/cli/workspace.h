// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_WORKSPACE_H
#define HDR_CLI_WORKSPACE_H

#include "cli/support/files.h"
#include "cli/support/process.h"
#include "gtest/gtest.h"

#include <cstdlib>
#include <map>
#include <sstream>

namespace ns3::hdr::cli
{

/// A relay has 10 pkt/s by default, so each of the two paths carries nearly that.
constexpr const char* DIAMOND = R"(format = 1
duration = "60 s"
warmup = "20 s"
engine = "slot"
[network]
links = [["s", "a"], ["s", "b"], ["a", "t"], ["b", "t"]]
sink = "t"
sources = ["s"]
)";

inline bool
Contains(const std::string& text, const std::string& part)
{
    return text.find(part) != std::string::npos;
}

inline bool
Lacks(const std::string& text, const std::string& part)
{
    return !Contains(text, part);
}

using CsvRow = std::map<std::string, std::string>;

/// Each row by its columns' names. Fails the test if a row is not as long as the header.
inline std::vector<CsvRow>
ReadCsv(const std::filesystem::path& file)
{
    std::vector<std::vector<std::string>> lines = {{""}};
    bool quoted = false;
    char last = 0;
    for (const char byte : ReadFile(file))
    {
        quoted ^= byte == '"';
        if (!quoted && (byte == '\n' || byte == ','))
        {
            (byte == ',' ? lines.back() : lines.emplace_back()).emplace_back();
        }
        else if (byte != '"' || (quoted && last == '"'))
        {
            lines.back().back() += byte;
        }
        last = byte;
    }
    std::vector<CsvRow> rows(lines.size() - 2);
    for (size_t row = 0; row < rows.size(); ++row)
    {
        EXPECT_EQ(lines[row + 1].size(), lines[0].size()) << file << ", row " << row + 1;
        for (size_t i = 0; i < lines[0].size(); ++i)
        {
            rows[row][lines[0][i]] = lines[row + 1].at(i);
        }
    }
    return rows;
}

/// Each test works in an empty current folder of its own.
class Workspace : public testing::Test
{
  protected:
    Workspace()
    {
        std::filesystem::current_path(m_folder.GetPath());
    }

    ~Workspace() override
    {
        std::filesystem::current_path(m_oldFolder);
        ShowDrawingPrograms();
    }

    /// Reports are then made in a moment, with no pictures.
    static void HideDrawingPrograms()
    {
        setenv("PATH", "/nonexistent", 1);
    }

    void ShowDrawingPrograms() const
    {
        setenv("PATH", m_oldPath.c_str(), 1);
    }

    static ProcessResult Hdr(std::vector<std::string> arguments)
    {
        arguments.insert(arguments.begin(), HDR_PROGRAM);
        return RunProgram(arguments);
    }

    static ProcessResult Shell(const std::string& script)
    {
        return RunProgram({"/bin/sh", "-c", script});
    }

  private:
    TemporaryFolder m_folder;
    std::filesystem::path m_oldFolder = std::filesystem::current_path();
    std::string m_oldPath = std::getenv("PATH");
};

} // namespace ns3::hdr::cli

#endif
