// SPDX-License-Identifier: GPL-2.0-only
#include "usage-errors.h"

#include "cli/results/grid.h"
#include "cli/support/text.h"

namespace ns3::hdr::cli
{

namespace
{

/// Empty unless a name begins with the word, or is within a slip of it for every three letters.
std::string
SuggestName(const std::vector<std::string>& names, const std::string& word)
{
    const size_t letters = word.size() - std::min(word.find_first_not_of('-'), word.size());
    for (const std::string& name : io::SortByLikeness(names, word))
    {
        if (io::EditDistance(name, word) <= (letters + 1) / 3 ||
            (letters > 0 && io::StartsWith(name, word)))
        {
            return " (did you mean " + name + "?)";
        }
    }
    return "";
}

} // namespace

std::optional<std::string>
ExplainUnknownWord(const Usage& usage)
{
    const auto unknown =
        std::find_if(usage.leftOver.begin(), usage.leftOver.end(), [&](const std::string& word) {
            return usage.command.empty() || (io::StartsWith(word, "-") && word != "--");
        });
    if (unknown == usage.leftOver.end())
    {
        return std::nullopt;
    }
    const std::string word = unknown->substr(0, unknown->find('='));
    std::vector<std::string> commands;
    std::vector<std::string> owners;
    for (const auto& [command, flags] : usage.flags)
    {
        if (!command.empty())
        {
            commands.push_back(command);
            if (std::count(flags.begin(), flags.end(), word) > 0)
            {
                owners.push_back(command);
            }
        }
    }
    if (!io::StartsWith(word, "-"))
    {
        return "unknown command " + io::Quote(word) + SuggestName(commands, word);
    }
    if (std::count(owners.begin(), owners.end(), usage.command) > 0)
    {
        return word + " belongs after the command";
    }
    return "unknown flag " + io::Quote(word) +
           (owners.empty() ? SuggestName(usage.flags.at(usage.command), word)
                           : " (it belongs to " + Join(owners, ", ") + ")");
}

std::string
BlameFlag(const Usage& usage, const std::string& complaint)
{
    for (const std::string& flag : usage.given)
    {
        // --min-delivery overrides network.min_delivery, and so on.
        std::string key = "network." + flag.substr(2);
        io::ReplaceAll(key, "-", "_");
        for (const auto& [varied, names] : NAMED_AXES)
        {
            key = flag == "--" + names.plural ? varied : key;
        }
        for (const std::string& start : {"--set " + key + ":", "--vary " + key + ":", key + ":"})
        {
            if (io::StartsWith(complaint, start))
            {
                return flag + ":" + complaint.substr(start.size());
            }
        }
    }
    return complaint;
}

} // namespace ns3::hdr::cli
