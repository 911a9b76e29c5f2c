// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SETTING_H
#define HDR_SETTING_H

#include "units.h"

#include "ns3/hdr-settings.h"

#include <functional>
#include <variant>

// The form in which setting-table.cc describes each setting, once. The scenario reader, the ns-3
// attributes, the checks and IsRandom all follow from it.

namespace ns3::hdr
{

/// What a value is, and so which units it takes in a scenario.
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
    DBM,
    DB,
};

struct KindInfo
{
    std::optional<io::Dimension> dimension;
    const char* unit;     ///< The base unit, with its space.
    const char* expected; ///< For messages.
    double mostInFile = 1e15;
};

const KindInfo& Describe(Kind kind);

/// With its unit.
std::string FormatAmount(double value, Kind kind);

struct Limits
{
    double least = 0;
    double most = std::numeric_limits<double>::max();
    bool zeroAllowed = true;
    const char* choices = nullptr; ///< For text: the words allowed, with spaces between.
};

constexpr Limits POSITIVE{0, Limits().most, false};

constexpr Limits
OneOf(const char* choices)
{
    return {0, Limits().most, true, choices};
}

/// What is wrong with a value; "" if nothing is.
std::string FindBreach(double value, Kind kind, const Limits& limits);

/// A member of an enumeration or a flag, by its place among Limits::choices.
struct Choice
{
    template <typename Enum>
    explicit Choice(Enum* member)
        : get([member] { return static_cast<size_t>(*member); }),
          set([member](size_t index) { *member = static_cast<Enum>(index); })
    {
    }

    std::function<size_t()> get;
    std::function<void(size_t)> set;
};

enum class Trait
{
    PLAIN,
    RANDOM, ///< Any value but 0 or "" makes a run random.
    EXTRA,  ///< Unless it is set, a scenario's record leaves it out, and so matches older ones.
};

/// One setting, bound to its member in one value. What is there beforehand is the default.
struct Setting
{
    using Member = std::variant<std::monostate,
                                double*,
                                std::optional<double>*,
                                uint32_t*,
                                std::optional<uint32_t>*,
                                uint64_t*,
                                std::optional<uint64_t>*,
                                bool*,
                                std::string*,
                                std::vector<std::string>*,
                                Choice>;

    const char* name; ///< Its key in a scenario.
    Kind kind;
    Member member{};
    Limits limits{};
    const char* attribute = ""; ///< Such as "Sink::Period".
    const char* help = "";
    Trait trait = Trait::PLAIN;

    /// Nothing if it is unset, or is not a number, flag or choice.
    std::optional<double> GetNumber() const;

    /// With `orUnset`, a member that can be unset is that instead.
    void SetNumber(double number, bool orUnset = false) const;

    /// Of a text or a choice. SetText is false if the text is not among the choices.
    std::string GetText() const;
    bool SetText(const std::string& text) const;
};

/// Each list is in an order in which a setting's units need only those before it, and has the
/// limits that hold for the present values. That of Settings has all but harvests and faults, whose
/// keys follow "harvest." or "harvest.nodes.NAME.", and "faults.N.".
std::vector<Setting> ListSettings(Settings& settings);
std::vector<Setting> ListSettings(RadioSettings& radio);
std::vector<Setting> ListSettings(StoreSettings& store);
std::vector<Setting> ListSettings(ControlSettings& control);
std::vector<Setting> ListSettings(TrafficSettings& traffic);
std::vector<Setting> ListSettings(HarvestSettings& harvest);
std::vector<Setting> ListSettings(Fault& fault);
std::vector<Setting> ListSettings(OutageSettings& outages);

} // namespace ns3::hdr

#endif
