// SPDX-License-Identifier: GPL-2.0-only
// What a terminal shows while a plan is being made.
#include "cli/support/files.h"
#include "cli/support/process.h"
#include "cli/support/progress.h"

#include <array>
#include <cstdlib>
#include <fcntl.h>
#include <gtest/gtest.h>
#include <poll.h>
#include <unistd.h>

namespace ns3::hdr::cli
{
namespace
{

/// What the terminal is sent, up to `part` or a minute of silence.
std::string
ReadTerminalUntil(int terminal, const std::string& part)
{
    std::string text;
    std::array<char, 1> letter{};
    pollfd waiting{terminal, POLLIN, 0};
    while (text.find(part) == std::string::npos && poll(&waiting, 1, 60'000) == 1 &&
           read(terminal, letter.data(), 1) == 1)
    {
        text += letter[0];
    }
    return text;
}

TEST(Waiting, TellsTheTimeSoFar)
{
    EXPECT_EQ(DescribeWait("planning", 11.5, {}), "planning, 12 s so far");
    EXPECT_EQ(DescribeWait("solving", 3, 600), "solving, 3 s so far, with a limit of 10 min");
}

TEST(Waiting, IsShownOnATerminalAndWipedBeforeAMessage)
{
    const TemporaryFolder temporary;
    const std::filesystem::path& folder = temporary.GetPath();
    WriteFile(folder / "links.csv", "from,to\ns,a\ns,b\ns,c\na,t\nb,t\nc,t\n");
    WriteFile(folder / "capacities.csv", "node,capacity\na,1\nb,2\nc,4\n");
    // This cbc fails, but only when the test lets it.
    WriteFile(folder / "cbc",
              "#!/bin/sh\nuntil [ -e \"${0%/*}/go\" ]; do sleep 0.1; done; exit 1\n");
    std::filesystem::permissions(folder / "cbc", std::filesystem::perms::owner_all);

    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    ASSERT_TRUE(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    const int screen = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    const pid_t child = StartChild([&] {
        dup2(screen, STDERR_FILENO);
        return execlp("sh",
                      "sh",
                      "-c",
                      "cd \"$1\" && PATH=$1:$PATH exec \"$0\" plan links.csv --sink t --sources s "
                      "--exact --capacities capacities.csv --time-limit 90",
                      HDR_PROGRAM,
                      folder.c_str(),
                      nullptr);
    });
    close(screen);
    const std::string shown = ReadTerminalUntil(terminal, "with a limit of 90 s");
    WriteFile(folder / "go", "");
    const std::string rest = ReadTerminalUntil(terminal, "\n");
    EXPECT_EQ(WaitForChild(child), 1);
    close(terminal);
    EXPECT_EQ(shown.rfind("\rplanning with cbc, ", 0), 0) << shown;
    EXPECT_NE(shown.find(" s so far, with a limit of 90 s"), std::string::npos) << shown;
    EXPECT_NE(rest.find("\r\x1B[Khdr: "), std::string::npos) << rest;
}

} // namespace
} // namespace ns3::hdr::cli
