// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-ideal-radio.h"

#include "../compat/attributes.h"
#include "../compat/clock.h"

#include <iostream>
#include <utility>

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(IdealChannel);
NS_OBJECT_ENSURE_REGISTERED(IdealNetDevice);

TypeId
IdealChannel::GetTypeId()
{
    static TypeId tid = AddSettings(TypeId("ns3::hdr::IdealChannel")
                                        .SetParent<Channel>()
                                        .SetGroupName("Hdr")
                                        .AddConstructor<IdealChannel>(),
                                    &IdealChannel::m_radio);
    return tid;
}

Time
IdealChannel::GetDelay() const
{
    if (m_delayS != m_radio.hopDelayS)
    {
        m_delayS = m_radio.hopDelayS;
        m_delay = Seconds(m_delayS);
    }
    return m_delay;
}

std::size_t
IdealChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
IdealChannel::GetDevice(std::size_t index) const
{
    return m_devices.at(index);
}

void
IdealChannel::Rouse()
{
    if (std::exchange(m_resting, false))
    {
        for (const Sleeper& sleeper : m_sleepers)
        {
            sleeper.rouse();
        }
    }
}

void
IdealChannel::Watch()
{
    if (!std::exchange(m_watched, true))
    {
        for (const Sleeper& sleeper : m_sleepers)
        {
            sleeper.show();
        }
    }
}

void
IdealChannel::DoDispose()
{
    m_sleepers.clear();
    m_devices.clear();
    m_listeners.reset();
    Channel::DoDispose();
}

TypeId
IdealNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::IdealNetDevice")
                            .SetParent<TagNetDevice>()
                            .SetGroupName("Hdr")
                            .AddConstructor<IdealNetDevice>();
    return tid;
}

void
IdealNetDevice::SetChannel(Ptr<IdealChannel> channel)
{
    NS_ABORT_MSG_UNLESS(GetNode(), "Add the device to its node before you set its channel");
    m_context = GetNode()->GetId();
    m_channel = channel;
    m_landing = Ptr<EventImpl>(MakeEvent(&IdealNetDevice::Land, this), false);
    channel->m_devices.push_back(this);
    channel->m_listeners.reset();
    if (m_watched)
    {
        channel->Watch();
    }
}

void
IdealNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    if (m_channel && !callback.IsNull()) // The node has set its own before there is a channel.
    {
        m_agents.clear();
        NoteWatcher();
    }
    TagNetDevice::SetReceiveCallback(callback);
}

void
IdealNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    NoteWatcher();
    TagNetDevice::SetPromiscReceiveCallback(callback);
}

void
IdealNetDevice::NoteWatcher()
{
    m_watched = true;
    if (m_channel)
    {
        m_channel->Watch();
    }
}

// A node does not tell its devices of a new handler, which shows only when it takes a frame.
void
IdealNetDevice::NoteHandler()
{
    if (m_hadBroadcast && m_channel->m_leftOut && !m_channel->m_watched)
    {
        std::cerr << "hdr: warning: a protocol handler that node " << m_context
                  << " got during the run may have missed repeated broadcasts before " << NowS()
                  << " s. Register it before the start, or as promiscuous\n";
    }
    NoteWatcher();
}

void
IdealNetDevice::ListenToBroadcasts()
{
    m_listens = true;
    m_channel->m_listeners.reset();
}

Ptr<Channel>
IdealNetDevice::GetChannel() const
{
    return m_channel;
}

std::vector<Ptr<const Packet>>
IdealNetDevice::ListUnderWay() const
{
    std::vector<Ptr<const Packet>> packets;
    for (const Flight& flight : m_flights)
    {
        if (flight.frame.packet && !flight.frame.control && !flight.frame.broadcast)
        {
            packets.emplace_back(flight.frame.packet);
        }
    }
    return packets;
}

void
IdealNetDevice::Show(const Ptr<Packet>& packet, const Address& to)
{
    Frame frame{packet, GetMacAddress(), Mac48Address::ConvertFrom(to), CONTROL_PROTOCOL, true};
    frame.broadcast = frame.to.IsGroup();
    m_txTrace(frame);
    for (size_t i = 0; frame.broadcast && i < ListListeners().size(); ++i)
    {
        auto* listener = static_cast<IdealNetDevice*>(ListListeners()[i]);
        if (listener != this && (!listener->m_energy || listener->m_energy->PeekAwake(NowS())))
        {
            Simulator::ScheduleWithContext(listener->m_context,
                                           m_channel->GetDelay(),
                                           &IdealNetDevice::LandShown,
                                           listener,
                                           frame);
        }
    }
}

void
IdealNetDevice::LandShown(const Frame& frame)
{
    if ((!m_energy || m_energy->PeekAwake(NowS())) && !LosesAside(frame.packet))
    {
        Deliver(frame);
    }
}

bool
IdealNetDevice::Transmit(Frame frame)
{
    const double nowS = NowS();
    if (!PayForTry(frame, nowS))
    {
        Drop(frame, m_energy->GetRefusal());
        return false;
    }
    NoteSent(frame);
    if (frame.broadcast && m_longRange)
    {
        for (TagNetDevice* listener : ListListeners())
        {
            const Ptr<RadioEnergyModel>& energy = static_cast<IdealNetDevice*>(listener)->m_energy;
            if (listener != this && (!energy || energy->IsAwake(nowS)))
            {
                Launch(Frame(frame), listener, {});
            }
        }
        return true;
    }
    for (size_t i = 0; i < m_neighbours.size(); ++i)
    {
        if (frame.broadcast)
        {
            Launch(Frame(frame), m_neighbours[i], GetRatios(i));
        }
        else if (m_neighbours[i]->GetMacAddress() == frame.to)
        {
            Launch(std::move(frame), m_neighbours[i], GetRatios(i));
            return true;
        }
    }
    if (!frame.broadcast) // Nobody in range has that address.
    {
        uint32_t tries = 1;
        while (tries <= GetRetries() && PayForTry(frame, nowS))
        {
            ++tries;
        }
        m_outcomeTrace(frame, tries, false);
        Drop(frame, DropReason::LINK_LOSS);
    }
    return true;
}

bool
IdealNetDevice::PayForTry(const Frame& frame, double nowS)
{
    const uint32_t bytes = frame.packet->GetSize();
    if (!(frame.control ? Pay(Activity::CONTROL_TRANSMIT, nowS, bytes)
                        : Pay(Activity::TRANSMIT, nowS, bytes)))
    {
        return false;
    }
    for (size_t i = 0; !frame.control && !frame.broadcast && i < m_neighbours.size(); ++i)
    {
        if (m_neighbours[i]->GetMacAddress() != frame.to)
        {
            static_cast<IdealNetDevice*>(m_neighbours[i])->Pay(Activity::OVERHEAR, nowS);
        }
    }
    return true;
}

const std::vector<TagNetDevice*>&
IdealNetDevice::ListListeners() const
{
    auto& listed = m_channel->m_listeners;
    if (!listed)
    {
        std::copy_if(
            m_channel->m_devices.begin(),
            m_channel->m_devices.end(),
            std::back_inserter(listed.emplace()),
            [](const IdealNetDevice* device) { return !device->m_energy || device->m_listens; });
    }
    return *listed;
}

void
IdealNetDevice::Launch(Frame&& frame, TagNetDevice* receiver, DeliveryRatios ratios)
{
    auto* target = static_cast<IdealNetDevice*>(receiver);
    m_flights.push_back({std::move(frame), target, ratios});
    Simulator::ScheduleWithContext(target->m_context, m_channel->GetDelay(), GetPointer(m_landing));
}

void
IdealNetDevice::Land()
{
    const Flight flight = m_flights[m_landed];
    m_flights[m_landed].frame.packet = nullptr;
    if (2 * ++m_landed >= m_flights.size())
    {
        m_flights.erase(m_flights.begin(), m_flights.begin() + std::exchange(m_landed, 0));
    }
    const double nowS = NowS();
    std::optional<DropReason> failure =
        flight.receiver->Hear(flight, nowS, flight.frame.broadcast && m_longRange);
    bool arrived = !failure;
    const uint32_t retries = flight.frame.broadcast ? 0 : m_radio.GetRetries();
    uint32_t tries = 1;
    bool acknowledged = false;
    for (; retries > 0; ++tries)
    {
        acknowledged = !failure && IsAcknowledged(flight, nowS);
        if (acknowledged || tries > retries)
        {
            break;
        }
        if (!PayForTry(flight.frame, nowS))
        {
            failure = m_energy->GetRefusal();
            break;
        }
        failure = flight.receiver->Hear(flight, nowS);
        arrived = arrived || !failure;
    }
    if (!flight.frame.broadcast)
    {
        m_outcomeTrace(flight.frame, tries, acknowledged);
    }
    arrived ? flight.receiver->Arrive(flight.frame, m_genericAddress)
            : Drop(flight.frame, failure.value_or(DropReason::LINK_LOSS));
}

void
IdealNetDevice::Arrive(const Frame& frame, const Address& from)
{
    const bool orders = frame.broadcast && frame.protocol == CONTROL_PROTOCOL;
    if (Deliver(frame, from) && orders)
    {
        NoteHandler();
    }
    m_hadBroadcast |= orders;
    for (const auto& take : m_agents)
    {
        take(frame, from);
    }
}

// Why this device does not get one try at a frame; nothing if it does.
std::optional<DropReason>
IdealNetDevice::Hear(const Flight& flight, double nowS, bool prepaid)
{
    const Frame& frame = flight.frame;
    if (m_energy && !m_energy->IsWorking(nowS)) // Then the link is not to blame.
    {
        return m_energy->GetRefusal();
    }
    if ((frame.control && m_energy && !m_energy->IsAwake(nowS) && frame.MayBeSleptThrough()) ||
        Loses(frame.packet, flight.ratios.aToB))
    {
        return DropReason::LINK_LOSS;
    }
    const Activity control =
        frame.broadcast ? Activity::BROADCAST_RECEIVE : Activity::CONTROL_RECEIVE;
    const uint32_t bytes = frame.packet->GetSize();
    if (!prepaid &&
        !(frame.control ? Pay(control, nowS, bytes) : Pay(Activity::RECEIVE, nowS, bytes)))
    {
        return m_energy->GetRefusal();
    }
    return std::nullopt;
}

bool
IdealNetDevice::IsAcknowledged(const Flight& flight, double nowS)
{
    return flight.receiver->Pay(Activity::ACK_TRANSMIT, nowS) &&
           !Loses(Create<Packet>(ACK_BYTES), flight.ratios.bToA) &&
           Pay(Activity::ACK_RECEIVE, nowS);
}

void
IdealNetDevice::DoDispose()
{
    m_channel = nullptr;
    m_agents.clear();
    m_flights.clear();
    m_landed = 0;
    TagNetDevice::DoDispose();
}

} // namespace ns3::hdr
