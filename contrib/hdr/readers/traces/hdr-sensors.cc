// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-sensors.h"

#include "../tables/columns.h"

#include <numeric>
#include <random>

namespace ns3::hdr
{

using namespace io;

size_t
FindSensor(const std::vector<Sensor>& sensors, const std::string& name, const std::string& where)
{
    std::vector<std::string> names;
    std::vector<size_t> loose; // The unit of a heading may be left out.
    for (size_t i = 0; i < sensors.size(); ++i)
    {
        if (names.emplace_back(sensors[i].name) == name)
        {
            return i;
        }
        const Heading heading = ParseHeading(names[i]);
        loose.insert(loose.end(),
                     !heading.unit.empty() && MatchesHeading(heading, name) ? 1 : 0,
                     i);
    }
    HDR_REQUIRE(loose.size() == 1,
                where + "there is no sensor " + Quote(name) + "; the file has " +
                    ListQuoted(SortByLikeness(names, name)) +
                    (sensors.empty() ? "" : sensors[0].file.reading.rows));
    return loose[0];
}

std::vector<size_t>
DealSensors(size_t sensors, size_t relays, std::optional<uint64_t> seed)
{
    Require(sensors > 0, "there are no sensors to give out");
    // The standard fixes the output of mt19937_64, but not that of shuffle.
    std::mt19937_64 random(seed.value_or(0));
    const auto shuffle = [&](std::vector<size_t>& items) {
        for (size_t i = items.size(); i > 1 && seed; --i)
        {
            std::swap(items[i - 1], items[random() % i]);
        }
    };
    std::vector<size_t> deck(sensors);
    std::iota(deck.begin(), deck.end(), 0);
    shuffle(deck);
    std::vector<size_t> dealt(relays);
    for (size_t relay = 0; relay < relays; ++relay)
    {
        dealt[relay] = deck[relay % sensors];
    }
    shuffle(dealt);
    return dealt;
}

} // namespace ns3::hdr
