// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TRACE_GAPS_H
#define HDR_IO_TRACE_GAPS_H

#include "ns3/hdr-trace-reader.h"

#include <deque>

namespace ns3::hdr::io
{

/// The rows of a trace file, in its order.
struct Readings
{
    std::deque<double> timesS; ///< Since the first row.
    std::deque<double> values; ///< NaN where missing.
    std::deque<uint32_t> lines;
};

/// Checks the order of the times, finds the step and fills the gaps. Throws InputError.
Trace MakeTrace(Readings readings,
                const std::string& name,
                const TraceOptions& options,
                std::vector<std::string>& warnings);

} // namespace ns3::hdr::io

#endif
