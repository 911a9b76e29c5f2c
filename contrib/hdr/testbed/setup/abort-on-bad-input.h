// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_ABORT_ON_BAD_INPUT_H
#define HDR_ABORT_ON_BAD_INPUT_H

#include "ns3/fatal-error.h"
#include "ns3/hdr-error.h"

namespace ns3::hdr
{

/// Calls into the parts that know no ns-3, and reports their InputError as ns-3 reports a mistake
/// in a script.
template <typename Function>
auto
AbortOnBadInput(const Function& function)
{
    try
    {
        return function();
    }
    catch (const InputError& error)
    {
        NS_FATAL_ERROR(error.what());
    }
}

} // namespace ns3::hdr

#endif
