// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_KEYS_H
#define HDR_CLI_KEYS_H

#include "draft.h"

#include <variant>

// The one table of scenario keys. It drives parsing, the suggestion for a misspelt key,
// Scenario::resolved, and the test that docs/scenario.md lists every key.

namespace ns3::hdr::cli
{

/// What a key's value is, and so which units it takes.
enum class Kind
{
    WHOLE,
    NUMBER,
    SHARE, ///< From 0 to 1, or in %.
    FLAG,
    TEXT,
    TEXTS,     ///< A list, or one alone.
    FILE,      ///< Relative to the scenario.
    STRUCTURE, ///< Lists of lists, which the key's user reads.
    TIME,
    DURATION, ///< A time, or "auto".
    LENGTH,
    AREA,
    JOULES, ///< An energy that defines pkt, and so cannot be in pkt.
    ENERGY,
    PORTION, ///< An energy, or a share of the capacity.
    LEVEL,   ///< The same, or a capacitor's voltage.
    POWER,
    PACKET_RATE,
    SHARE_RATE,
    VOLTAGE,
    CAPACITANCE,
    CHARGE,
    BYTES,
};

/// No value is negative; this narrows it further.
struct Limits
{
    double least = 0;
    double most = 1e15;
    bool zeroAllowed = true;
};

struct Key
{
    /// Where the value goes. What is there beforehand is the default.
    using Target = std::variant<double*,
                                std::optional<double>*,
                                uint32_t*,
                                uint64_t*,
                                std::optional<uint64_t>*,
                                bool*,
                                std::string*,
                                std::vector<std::string>*,
                                std::optional<Entry>*>;

    const char* name;
    Kind kind;
    Target target;
    Limits limits{};
    const char* choices = nullptr;  ///< For text: the words allowed, with spaces between.
    const char* fallback = nullptr; ///< A default that depends on other keys, such as "500 pkt".
};

/// In an order in which each key needs only those before it.
std::vector<Key> ListKeys(Draft& draft);

/// Those that follow "harvest." or "harvest.nodes.NAME.".
std::vector<Key> ListHarvestKeys(HarvestKeys& harvest);

/// Those that follow "faults.N.".
std::vector<Key> ListFaultKeys(FaultKeys& fault);

/// Every key, with NAME, SOURCE, N and KEY for the parts that the user chooses.
const std::map<std::string, Kind>& ListKeyPatterns();

bool IsKey(const KeyPath& path);

/// The pattern that a key matches, and the part that the user chose.
struct KeyMatch
{
    std::string pattern;
    std::string subject; ///< A node's name keeps its dots, whether it was quoted or not.
};

/// Throws InputError, with the nearest right key, if there is none. An empty table that may hold
/// keys, such as [radio], has the pattern "".
KeyMatch MatchKey(const Entry& entry);

} // namespace ns3::hdr::cli

#endif
