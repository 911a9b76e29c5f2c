// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-relay.h"

#include "../../../testbed/compat/clock.h"

#include "ns3/hdr-ideal-radio.h"
#include "ns3/log.h"

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrRelay");

NS_OBJECT_ENSURE_REGISTERED(Relay);

TypeId
Relay::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::Relay")
                            .SetParent<Agent>()
                            .SetGroupName("Hdr")
                            .AddConstructor<Relay>()
                            .AddTraceSource("Drop",
                                            "A data packet finds the relay stopped or, unless it "
                                            "is on a TagNetDevice, unable to pay.",
                                            MakeTraceSourceAccessor(&Relay::m_dropTrace),
                                            "ns3::hdr::TagNetDevice::DropTracedCallback");
    return tid;
}

void
Relay::SetEnergyModel(Ptr<RadioEnergyModel> model)
{
    m_energy = model;
    m_hasMains = !model;
}

void
Relay::AddRoute(uint32_t route, uint32_t position, const Address& nextHop)
{
    m_hops[{route, 0}] = {position, nextHop};
}

void
Relay::StartApplication()
{
    Agent::StartApplication();
    NS_ABORT_MSG_UNLESS(m_energy || m_hasMains, "A relay needs SetEnergyModel");
    m_copies = !DynamicCast<IdealNetDevice>(m_device);
    m_paysForFrames = m_energy && !DynamicCast<TagNetDevice>(m_device);
}

void
Relay::Receive(const Ptr<const Packet>& packet, PacketType type)
{
    if (type == PacketType::DATA)
    {
        ForwardData(packet);
    }
    else if (type == PacketType::REPORT)
    {
        ForwardReport(packet);
    }
    else if (type == PacketType::ERRAND)
    {
        ForwardErrand(packet);
    }
    else if (type == PacketType::BROADCAST && m_tellSource &&
             (!m_paysForFrames || m_energy->IsAwake(NowS()))) // Dozing has paid for it.
    {
        m_tellSource(packet, type);
    }
}

void
Relay::Miss(const Ptr<const Packet>& packet)
{
    m_dropTrace(packet, DropReason::RELAY_FAILED);
}

std::optional<DropReason>
Relay::Sense()
{
    if (!m_running)
    {
        return DropReason::RELAY_FAILED;
    }
    return m_energy->Pay(Activity::SENSE, NowS()) ? std::nullopt
                                                  : std::optional(m_energy->GetRefusal());
}

void
Relay::DoDispose()
{
    m_energy = nullptr;
    m_tellSource = nullptr;
    Agent::DoDispose();
}

void
Relay::ForwardData(const Ptr<const Packet>& packet, bool own)
{
    const auto path = DataHeader::PeekPath(*packet);
    const auto hop = path ? m_hops.find(*path) : m_hops.end();
    if (hop == m_hops.end())
    {
        NS_LOG_WARN("Ignored a data packet of no path through this relay");
        return;
    }
    if (m_paysForFrames && !((own || m_energy->Pay(Activity::RECEIVE, NowS(), packet->GetSize())) &&
                             m_energy->Pay(Activity::TRANSMIT, NowS(), packet->GetSize())))
    {
        NS_LOG_INFO("Drops data of source " << path->first / 2 << ": "
                                            << ToString(m_energy->GetRefusal()));
        m_dropTrace(packet, m_energy->GetRefusal());
        return;
    }
    NS_LOG_LOGIC("Forwards data of source " << path->first / 2 << " path " << path->first % 2);
    m_device->Send(m_copies ? packet->Copy() : ConstCast<Packet>(packet),
                   hop->second.next,
                   DATA_PROTOCOL);
}

void
Relay::ForwardReport(const Ptr<const Packet>& packet, bool own)
{
    if (!m_running) // The tag's source may outlast its relay.
    {
        return;
    }
    Report& report = m_report.report;
    const auto hop = packet->PeekHeader(m_report) > 0
                         ? m_hops.find({report.route, m_report.version})
                         : m_hops.end();
    if (hop == m_hops.end())
    {
        NS_LOG_WARN("Ignored a report of no path through this relay");
        return;
    }
    const double nowS = NowS();
    if (m_paysForFrames && !own &&
        !(m_energy->IsAwake(nowS) &&
          m_energy->Pay(Activity::CONTROL_RECEIVE, nowS, packet->GetSize())))
    {
        return;
    }
    const bool next = m_energy && hop->second.position == report.firstRelay + report.levelsJ.size();
    if (next && report.levelsJ.size() <
                    ReportHeader::GetRoom(m_device->GetMtu(), report.harvestsJ.has_value()))
    {
        report.levelsJ.push_back(m_energy->GetUsableJ(nowS));
        if (report.harvestsJ)
        {
            report.harvestsJ->push_back(m_energy->GetStore().GetResult().energy.harvestedJ);
        }
    }
    if (m_energy)
    {
        report.dozeOrder = std::max(report.dozeOrder, m_energy->GetDozeSchedule().GetOrder(nowS));
    }
    NS_LOG_LOGIC("Forwards the report of " << m_report);
    const auto longer = Create<Packet>();
    longer->AddHeader(m_report);
    if (!m_paysForFrames || m_energy->Pay(Activity::CONTROL_TRANSMIT, nowS, longer->GetSize()))
    {
        m_device->Send(longer, hop->second.next, CONTROL_PROTOCOL);
    }
}

void
Relay::ForwardErrand(const Ptr<const Packet>& packet)
{
    ErrandHeader header;
    if (!ReadErrand(packet, header) || header.place == 0 ||
        (m_paysForFrames &&
         !(m_energy->Pay(Activity::CONTROL_RECEIVE, NowS(), packet->GetSize()) &&
           m_energy->Pay(Activity::CONTROL_TRANSMIT, NowS(), packet->GetSize()))))
    {
        return;
    }
    Errand& errand = header.errand;
    const size_t beyond = errand.walk.size() - 1 - header.place;
    if (errand.kind == Errand::Kind::ASK && beyond == 0 && m_energy)
    {
        errand.harvestedJ = m_energy->GetEnergySource()->GetResult().energy.harvestedJ;
        errand.spendableJ = m_energy->GetStore().GetBudget().spendableJ;
    }
    else if (errand.kind == Errand::Kind::INSTALL && (beyond > 0 || errand.senses))
    {
        m_hops[{errand.route, errand.version}] = {
            CountTags(errand.walk, header.place + 1, errand.walk.size() - (errand.senses ? 0 : 1)),
            (*m_directory)[errand.walk[header.place - 1]]};
        if (beyond == 0 && m_tellSource)
        {
            m_tellSource(packet, PacketType::ERRAND); // It passes the errand back.
            return;
        }
    }
    PassErrand(header);
}

} // namespace ns3::hdr
