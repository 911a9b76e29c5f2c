// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_USAGE_ERRORS_H
#define HDR_CLI_USAGE_ERRORS_H

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::hdr::cli
{

/// What a command line may hold, and what it did.
struct Usage
{
    std::map<std::string, std::vector<std::string>> flags; ///< By command; "" has hdr's own.
    std::string command;                                   ///< Empty if none was recognised.
    std::vector<std::string> given;                        ///< Of its flags.
    std::vector<std::string> leftOver;                     ///< The words that nothing took.
};

/// Names the first unknown flag or command, if there is one, and what may have been meant.
std::optional<std::string> ExplainUnknownWord(const Usage& usage);

/// Some flags work by overriding a key. This gives a complaint about such a key the flag's name.
std::string BlameFlag(const Usage& usage, const std::string& complaint);

} // namespace ns3::hdr::cli

#endif
