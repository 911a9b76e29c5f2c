// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-named-control.h"

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(NamedLaw);
NS_OBJECT_ENSURE_REGISTERED(NamedRule);

TypeId
NamedLaw::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::NamedLaw").SetParent<Object>().SetGroupName("Hdr");
    return tid;
}

TypeId
NamedRule::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::NamedRule").SetParent<Object>().SetGroupName("Hdr");
    return tid;
}

} // namespace ns3::hdr
