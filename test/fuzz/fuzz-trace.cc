// SPDX-License-Identifier: GPL-2.0-only
#include "checks.h"

#include "ns3/hdr-sensors.h"

#include <cmath>

using namespace ns3::hdr;

static void
CheckTrace(const Trace& trace)
{
    REQUIRE(!trace.values.empty() && trace.values.size() == trace.startsS.size());
    REQUIRE(trace.startsS[0] == 0 && std::isfinite(trace.endS));
    for (size_t i = 0; i < trace.values.size(); ++i)
    {
        REQUIRE(std::isfinite(trace.values[i]) && trace.values[i] >= 0);
        REQUIRE(trace.startsS[i] <
                (i + 1 < trace.values.size() ? trace.startsS[i + 1] : trace.endS));
    }
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    return fuzz::Attempt(data, size, [&](const std::string& bytes) {
        TraceOptions options; // The input's length picks them.
        options.luxPerWm2 = 120;
        options.column = size % 2 == 0 ? "" : "GHI";
        options.dateOrder = size % 3 == 0 ? "dmy" : "";
        options.timeUnit = size % 11 == 0 ? "d" : "";
        if (size % 7 == 0)
        {
            options.stepS = 60;
        }
        if (size % 13 == 0)
        {
            options.time = {"1", "2", "3"};
            options.time.resize(1 + size % 3);
        }
        std::vector<std::string> warnings;
        options.maxGapIsStated = size % 4 < 2;
        if (size % 5 > 1)
        {
            CheckTrace(*ParseTrace(bytes, "input", options, warnings).trace);
            return;
        }
        for (const Sensor& sensor : ParseSensors(bytes, "input", options, warnings))
        {
            REQUIRE(sensor.error.empty() == (sensor.file.trace != nullptr));
            if (sensor.file.trace)
            {
                CheckTrace(*sensor.file.trace);
            }
        }
    });
}
