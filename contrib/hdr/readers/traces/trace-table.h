// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TRACE_TABLE_H
#define HDR_IO_TRACE_TABLE_H

#include "ns3/hdr-trace-reader.h"

namespace ns3::hdr::io
{

/// The table of a file of light. Where the format fixes the column of the readings and the user
/// has named none, it is set in `options`. Throws InputError.
Table OpenTraceTable(std::string bytes,
                     const std::string& name,
                     TraceOptions& options,
                     bool hasSensors,
                     std::vector<std::string>& warnings);

} // namespace ns3::hdr::io

#endif
