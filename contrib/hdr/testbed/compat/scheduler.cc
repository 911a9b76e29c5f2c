// SPDX-License-Identifier: GPL-2.0-only
#include "scheduler.h"

#include "ns3/default-simulator-impl.h"
#include "ns3/global-value.h"
#include "ns3/heap-scheduler.h"
#include "ns3/map-scheduler.h"
#include "ns3/simulator.h"

#include <iostream>
#include <utility>

namespace ns3::hdr
{

namespace
{

// ns-3 has no call that tells which scheduler Simulator::SetScheduler was given. An explicit
// instantiation may name a private member, so this one reads it.
Ptr<Scheduler> GetScheduler(const DefaultSimulatorImpl& simulator);

template <Ptr<Scheduler> DefaultSimulatorImpl::*Member>
struct SchedulerReader
{
    friend Ptr<Scheduler> GetScheduler(const DefaultSimulatorImpl& simulator)
    {
        return simulator.*Member;
    }
};

template struct SchedulerReader<&DefaultSimulatorImpl::m_events>;

} // namespace

void
AvoidHeapScheduler()
{
    const auto simulator = DynamicCast<DefaultSimulatorImpl>(Simulator::GetImplementation());
    TypeIdValue type;
    if (simulator)
    {
        type.Set(GetScheduler(*simulator)->GetInstanceTypeId());
    }
    else // A real-time or distributed one.
    {
        GlobalValue::GetValueByName("SchedulerType", type);
    }
    if (type.Get() != HeapScheduler::GetTypeId())
    {
        return;
    }
    GlobalValue::Bind("SchedulerType", TypeIdValue(MapScheduler::GetTypeId()));
    Simulator::SetScheduler(ObjectFactory("ns3::MapScheduler"));
    if (static bool warned = false; !std::exchange(warned, true))
    {
        std::cerr << "hdr: warning: ns-3's HeapScheduler loses the order of events when one is "
                     "removed, so the MapScheduler is used in its place\n";
    }
}

} // namespace ns3::hdr
