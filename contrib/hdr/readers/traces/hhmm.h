// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_HHMM_H
#define HDR_IO_HHMM_H

#include "ns3/hdr-table.h"

namespace ns3::hdr::io
{

/// Whether a number can be a time of day, as 930 is 9:30.
bool IsHhmm(double number);

/// What speaks for a column being times of day such as 930.
struct HhmmSigns
{
    bool stated = false;   ///< By the heading.
    bool possible = false; ///< Each number can be one, and some are past 0:59.
    bool evident = false;  ///< They have leading zeros, or step evenly only if read so.
    bool wholeHours = false;
};

HhmmSigns WeighHhmm(const Table& table, size_t column);

} // namespace ns3::hdr::io

#endif
