// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TEST_TRACE_FIXTURE_H
#define HDR_TEST_TRACE_FIXTURE_H

#include "support.h"

#include "ns3/hdr-sensors.h"

#include <sstream>

namespace ns3::hdr::test
{

inline const std::string HOURLY = "0=1 3600=2 7200=3 to 10800";

class TraceReader : public testing::Test
{
  protected:
    /// Like HOURLY, or the error.
    std::string Read(const std::string& text)
    {
        std::ostringstream shown;
        shown.precision(12);
        std::vector<std::string> warnings;
        const std::string error = ErrorOf([&] {
            const TraceFile file = ParseTrace(text, "sun", m_options, warnings);
            for (size_t i = 0; i < file.trace->values.size(); ++i)
            {
                shown << file.trace->startsS[i] << "=" << file.trace->values[i] << " ";
            }
            shown << "to " << file.trace->endS << (file.isPower ? " W" : "");
        });
        m_warnings = Lines(warnings);
        return shown.tellp() > 0 ? shown.str() : error;
    }

    /// The readings 1, 2 and 3 at these times.
    std::string ReadAt(const std::string& heading, const std::vector<std::string>& times)
    {
        return Read(heading + ",G (W/m2)\n" + times[0] + ",1\n" + times[1] + ",2\n" + times[2] +
                    ",3\n");
    }

    TraceOptions m_options;
    std::string m_warnings;
};

} // namespace ns3::hdr::test

#endif
