// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_NAMED_CONTROL_H
#define HDR_NAMED_CONTROL_H

#include "ns3/hdr-switching-rule.h"
#include "ns3/object.h"

// A scenario names a subclass of these under hdr.law or hdr.switching, as it names a Protocol.

namespace ns3::hdr
{

class NamedLaw : public Object
{
  public:
    static TypeId GetTypeId();

    /// The law must not refer to this object.
    virtual RateLaw Make() const = 0;
};

class NamedRule : public Object
{
  public:
    static TypeId GetTypeId();

    /// The rule must not refer to this object.
    virtual SwitchingRule Make() const = 0;
};

} // namespace ns3::hdr

#endif
