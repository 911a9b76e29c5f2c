// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PROGRAM_H
#define HDR_CLI_PROGRAM_H

#include "cli/support/text.h"
#include "workspace.h"

#include <algorithm>

namespace ns3::hdr::cli
{

/// Runs the built program, as a user does.
class ProgramTest : public Workspace
{
  protected:
    ProgramTest()
    {
        HideDrawingPrograms();
        OverwriteFile("diamond.toml", DIAMOND);
    }

    static ProcessResult Succeed(const std::vector<std::string>& arguments)
    {
        ProcessResult result = Hdr(arguments);
        EXPECT_EQ(result.exitCode, 0) << result.errors;
        return result;
    }

    static void ExpectRefused(const std::vector<std::string>& arguments, const std::string& cause)
    {
        const ProcessResult result = Hdr(arguments);
        EXPECT_EQ(result.exitCode, 2) << ShellCommand(arguments);
        EXPECT_PRED2(Contains, result.errors, cause);
        std::string message = result.errors; // The rows of a file follow on indented lines.
        io::ReplaceAll(message, "\n  ", " ");
        EXPECT_EQ(std::count(message.begin(), message.end(), '\n'), 1) << result.errors;
        EXPECT_EQ(result.output, "");
    }

    /// Expects a report that needs no other file, with each of these pictures in it and beside it.
    static void ExpectPictures(const std::filesystem::path& folder,
                               const std::vector<std::string>& names)
    {
        const std::string page = ReadFile(folder / "report.html");
        EXPECT_PRED2(Lacks, page, "pictures are missing");
        EXPECT_PRED2(Lacks, page, "src=\"figures");
        for (const std::string& name : names)
        {
            EXPECT_PRED2(Contains, page, name + ".svg");
            EXPECT_PRED2(Contains, ReadFile(folder / "figures" / (name + ".svg")), "</svg>");
            EXPECT_TRUE(std::filesystem::exists(
                folder / "figures" / (name + (Contains(name, "network") ? ".dot" : ".csv"))));
        }
    }
};

} // namespace ns3::hdr::cli

#endif
