// SPDX-License-Identifier: GPL-2.0-only
#include "checks.h"
#include "cli/scenario/resolve.h"

#include <cmath>
#include <sstream>

using namespace ns3::hdr;
using namespace ns3::hdr::cli;

namespace
{

/// Keeps the fuzzer to the seed files, and to networks that are quick to make.
bool
IsOutOfBounds(const Entry& entry)
{
    const std::string& key = entry.path.back();
    const std::string& text = entry.value->text;
    if (key == "file" || key == "trace")
    {
        return text != "network/positions.csv" && text != "trace/seconds.csv";
    }
    return (key == "rows" || key == "columns" || key == "nodes") &&
           (text.size() > 2 || (key != "nodes" && text.size() > 1));
}

void
CheckSettings(const Settings& settings)
{
    REQUIRE(settings.warmupS >= 0 && settings.warmupS < settings.durationS);
    REQUIRE(std::isfinite(settings.store.capacityJ) &&
            settings.store.capacityJ > settings.store.offJ);
    REQUIRE(settings.store.initialJ.value_or(0) <= settings.store.capacityJ);
    REQUIRE(std::isfinite(settings.harvest.powerW) && settings.harvest.powerW >= 0);
}

} // namespace

// The input is a scenario; lines that start with "!" are overrides.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    return fuzz::Attempt(data, size, [&](const std::string& bytes) {
        std::istringstream lines(bytes);
        std::string toml;
        std::vector<Override> overrides;
        for (std::string line; std::getline(lines, line);)
        {
            if (line[0] == '!')
            {
                overrides.push_back(ParseOverride(line.substr(1)));
            }
            else
            {
                toml += line + "\n";
            }
        }
        std::vector<std::string> warnings;
        auto entries = ApplyOverrides(ParseDocument(toml, "input", warnings), overrides);
        entries.erase(std::remove_if(entries.begin(), entries.end(), IsOutOfBounds), entries.end());
        for (const SweepAxis& axis : ResolveSweep(GivenKeys(entries), overrides).axes)
        {
            REQUIRE(!axis.values.empty());
        }
        InputFiles files(HDR_FUZZ_SEEDS);
        const Scenario scenario = ResolveScenario("input", entries, files);
        fuzz::CheckNetwork(scenario.network);
        CheckSettings(scenario.settings);
    });
}
