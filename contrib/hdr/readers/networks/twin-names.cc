// SPDX-License-Identifier: GPL-2.0-only
#include "twin-names.h"

#include "../../base/text.h"

#include <unordered_map>

namespace ns3::hdr::io
{
namespace
{

/// The same for names that a user may have meant as one: "A" and "a", "7" and "07" or "7.0", names
/// that differ in their spaces, and an accented Latin letter written as one character or as two.
std::string
FoldName(std::string_view name)
{
    if (const auto number = name.size() < 15 ? ParseNumber(name) : std::nullopt)
    {
        return FormatNumber(*number);
    }
    std::string folded;
    std::string lower = Lower(name);
    for (const char* space : {" ", "\t", "\u00a0"})
    {
        ReplaceAll(lower, space, "");
    }
    for (size_t i = 0; i < lower.size(); ++i)
    {
        const auto byte = static_cast<unsigned char>(lower[i]);
        const bool combining = byte == 0xCC && !folded.empty();
        if (combining || (byte >= 0xC3 && byte <= 0xC5))
        {
            folded.resize(folded.size() - (combining ? 1 : 0));
            folded += '\1';
            ++i;
        }
        else
        {
            folded += lower[i];
        }
    }
    return folded;
}

} // namespace

std::optional<std::pair<std::string, std::string>>
FindTwinNames(const std::vector<std::string>& names)
{
    const auto isCombined = [](const std::string& name) { return Contains(name, "\xCC"); };
    std::unordered_map<std::string, const std::string*> byFold(names.size());
    for (const std::string& name : names)
    {
        const auto [twin, isNew] = byFold.emplace(FoldName(name), &name);
        const std::string& other = *twin->second;
        if (!isNew && (!Contains(twin->first, "\1") || Lower(other) == Lower(name) ||
                       isCombined(other) != isCombined(name)))
        {
            return std::pair(other, name);
        }
    }
    return std::nullopt;
}

} // namespace ns3::hdr::io
