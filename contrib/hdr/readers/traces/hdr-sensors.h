// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SENSORS_H
#define HDR_SENSORS_H

#include "ns3/hdr-trace-reader.h"

#include <cstdint>

// Files with the light of many sensors: a column for each, or a column that names the sensor.

namespace ns3::hdr
{

struct Sensor
{
    std::string name;
    TraceFile file{};    ///< Without a trace if there is an error.
    std::string error{}; ///< Why its readings cannot be used. That does not affect the others.
    std::vector<std::string> warnings{};
    std::vector<std::string> gapWarnings{};
};

/// Reads every sensor in one pass, in the order of the file. All traces start at the earliest
/// reading and end with the latest. TraceOptions::sensor is not used. Throws InputError.
std::vector<Sensor> ReadSensors(const std::string& file,
                                const TraceOptions& options,
                                std::vector<std::string>& warnings);

/// The same from the bytes of a file. `name` stands for it in messages.
std::vector<Sensor> ParseSensors(std::string bytes,
                                 const std::string& name,
                                 const TraceOptions& options,
                                 std::vector<std::string>& warnings);

/// The index of the sensor of this name. Throws InputError that starts with `where`.
size_t FindSensor(const std::vector<Sensor>& sensors,
                  const std::string& name,
                  const std::string& where);

/// Gives each of `relays` relays one of `sensors` sensors. All are used before any is used again.
/// With a seed the order is random, and the same on every machine.
std::vector<size_t> DealSensors(size_t sensors, size_t relays, std::optional<uint64_t> seed = {});

} // namespace ns3::hdr

#endif
