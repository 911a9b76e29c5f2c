// SPDX-License-Identifier: GPL-2.0-only
#include "plain-ipv6.h"

#include "ns3/abort.h"
#include "ns3/net-device.h"
#include "ns3/object-ptr-container.h"

namespace ns3::hdr
{

// It goes by names, since the module does not link ns-3's internet.
void
RefusePlainIpv6(const Node& node)
{
    static bool counting = false; // The devices call this when they are asked for their MTU.
    TypeId type;
    if (counting || !TypeId::LookupByNameFailSafe("ns3::Ipv6L3Protocol", &type))
    {
        return;
    }
    ObjectPtrContainerValue interfaces;
    if (const auto ipv6 = node.GetObject<Object>(type))
    {
        ipv6->GetAttribute("InterfaceList", interfaces);
    }
    size_t fit = 0;
    counting = true;
    for (uint32_t i = 0; i < node.GetNDevices(); ++i)
    {
        fit += node.GetDevice(i)->GetMtu() >= LEAST_IPV6_MTU ? 1 : 0;
    }
    counting = false;
    NS_ABORT_MSG_IF(interfaces.GetN() > fit,
                    "IPv6 needs an MTU of "
                        << LEAST_IPV6_MTU << " bytes, which a device of node " << node.GetId()
                        << " lacks. Pass the devices to SixLowPanHelper::Install, and give the "
                           "addresses to those that it returns");
}

} // namespace ns3::hdr
