// SPDX-License-Identifier: GPL-2.0-only
#include "source-list.h"

#include "ns3/energy-source-container.h"

#include <iostream>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// ns-3's container initialises and disposes of its sources. For one that is aggregated beside it,
/// that comes back to the container without end. So this one leaves its first source to the node,
/// and looks after those that ns-3's helpers add later.
class SourceList : public EnergySourceContainer
{
  public:
    using EnergySourceContainer::EnergySourceContainer;

  private:
    void DoInitialize() override
    {
        for (uint32_t i = 1; i < GetN(); ++i)
        {
            Get(i)->Initialize();
            Get(i)->InitializeDeviceModels();
        }
    }

    void DoDispose() override
    {
        for (uint32_t i = 1; i < GetN(); ++i)
        {
            Get(i)->DisposeDeviceModels();
            Get(i)->Dispose();
        }
        // The base class cannot be emptied, and its pointers would keep the node alive.
        for (auto source = Begin(); source != End(); ++source)
        {
            const_cast<Ptr<EnergySource>&>(*source) = nullptr;
        }
    }
};

} // namespace

void
AggregateSource(const Ptr<Node>& node, const Ptr<TagEnergySource>& source)
{
    node->AggregateObject(source);
    if (!node->GetObject<EnergySourceContainer>())
    {
        node->AggregateObject(CreateObject<SourceList>(Ptr<EnergySource>(source)));
    }
    else if (static bool warned = false; !std::exchange(warned, true))
    {
        std::cerr << "hdr: warning: node " << node->GetId()
                  << " already has an EnergySourceContainer, which cannot take the tag's store; "
                     "install the tags before other energy sources\n";
    }
}

} // namespace ns3::hdr
