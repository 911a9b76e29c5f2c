// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_ERROR_H
#define HDR_ERROR_H

#include <stdexcept>
#include <string>

namespace ns3::hdr
{

/// Input that the user must change. The message names the file, line, key or node, and the cause.
class InputError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// Throws InputError unless the condition holds.
inline void
Require(bool holds, const std::string& complaint)
{
    if (!holds)
    {
        throw InputError(complaint);
    }
}

} // namespace ns3::hdr

#endif
