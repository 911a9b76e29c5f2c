// SPDX-License-Identifier: GPL-2.0-only
#include "slot-traffic.h"

#include <queue>
#include <tuple>
#include <utility>

namespace ns3::hdr
{

namespace
{

constexpr uint32_t SPANS_IN_A_BILL = 64;

/// A radio that is out of order or cannot pay drops the packet.
bool
Pay(RadioEnergyModel* radio, const std::array<double, 2>& costsJ, double timeS)
{
    if (!radio)
    {
        return true;
    }
    Store& store = radio->GetEnergySource()->GetStore();
    const bool paid = radio->IsWorking(timeS) && store.Spend(costsJ[0], &EnergyLedger::dataJ);
    if (paid && costsJ[1] > 0)
    {
        store.Spend(costsJ[1], &EnergyLedger::controlJ);
    }
    return paid;
}

} // namespace

SlotTraffic::SlotTraffic(const ResolvedRun& run, Dice& dice)
    : m_costs(run.links.GetRules().data),
      m_retries(run.links.GetRules().retries)
{
    std::map<NodeIndex, uint32_t> places;
    const auto enrol = [&](NodeIndex node) {
        const auto [place, added] = places.try_emplace(node, m_stations.size());
        if (added)
        {
            Station& station = m_stations.emplace_back();
            station.radio = PeekPointer(run.radios[node]);
            station.store = station.radio ? &station.radio->GetEnergySource()->GetStore() : nullptr;
        }
        return place->second;
    };
    for (const SourcePlan& source : run.plan.sources)
    {
        m_senders.push_back({source.direct, RouteId(m_senders.size(), 0), Pacer(m_senders.size())});
        for (const auto& [nodes, flow] : source.paths)
        {
            std::vector<Hop>& hops = m_hopsOf.emplace_back();
            for (size_t i = 0; i + 1 < nodes.size(); ++i)
            {
                hops.push_back({enrol(nodes[i]),
                                enrol(nodes[i + 1]),
                                {run.links.GetArc(nodes[i], nodes[i + 1]), m_retries, dice}});
            }
        }
    }
    if (m_costs.overhearJ > 0)
    {
        ListListeners(run, places);
    }
}

void
SlotTraffic::ListListeners(const ResolvedRun& run, const std::map<NodeIndex, uint32_t>& places)
{
    std::map<NodeIndex, std::vector<uint32_t>> heardBy;
    for (const auto& [node, station] : places)
    {
        for (const Arc& arc : run.links.GetArcs(node))
        {
            if (!run.links.IsRelay(arc.to))
            {
                continue;
            }
            const auto place = places.find(arc.to);
            place == places.end() ? heardBy[arc.to].push_back(station)
                                  : m_stations[station].listeners.push_back(place->second);
        }
    }
    for (auto& [node, stations] : heardBy)
    {
        m_bystanders.push_back(
            {&run.radios[node]->GetEnergySource()->GetStore(), std::move(stations)});
    }
}

uint64_t
SlotTraffic::Move(double fromS, double untilS, Tally& tally, Controller& controller)
{
    bool any = false;
    for (Sender& sender : m_senders)
    {
        sender.before = sender.pacer;
        sender.count = sender.pacer.TakeAll(untilS);
        any = any || sender.count > 0;
    }
    if (!any)
    {
        return 0;
    }
    m_unbilledFromS = m_unbilledFromS.value_or(fromS);
    DrawInBulk();
    const bool billed = BillInBulk(untilS);
    if (!billed)
    {
        WalkAll(untilS, tally);
    }
    uint64_t relayed = 0;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        const Sender& sender = m_senders[source];
        tally[source].Offer(sender.count);
        tally[source].Drop(DropReason::LINK_LOSS, billed ? sender.count - sender.arrived : 0);
        tally[source].Deliver(sender.route % 2, sender.arrived);
        controller.OnDelivery(sender.route, sender.arrived);
        relayed += sender.direct ? 0 : sender.arrived;
    }
    if (++m_unbilledSpans >= SPANS_IN_A_BILL)
    {
        BillBystanders(untilS);
    }
    return relayed;
}

void
SlotTraffic::BillBystanders(double untilS)
{
    if (!m_unbilledFromS)
    {
        return;
    }
    for (const Bystander& bystander : m_bystanders)
    {
        double frames = 0;
        for (uint32_t station : bystander.stations)
        {
            frames += m_stations[station].unbilledTries;
        }
        bystander.store->AdvanceTo(*m_unbilledFromS);
        bystander.store->OverhearEvenly(untilS, frames * m_costs.overhearJ);
    }
    for (Station& station : m_stations)
    {
        station.unbilledTries = 0;
    }
    m_unbilledFromS.reset();
    m_unbilledSpans = 0;
}

void
SlotTraffic::DrawInBulk()
{
    for (Sender& sender : m_senders)
    {
        auto packets = static_cast<int64_t>(sender.count);
        for (Hop& hop : m_hopsOf[sender.route])
        {
            if (packets == 0)
            {
                break;
            }
            const Crossing crossing = hop.link.Cross(packets);
            Station& from = m_stations[hop.from];
            Station& to = m_stations[hop.to];
            const auto [sendingJ, sendersAcksJ] = crossing.GetSenderJ(m_costs);
            const auto [receivingJ, receiversAcksJ] = crossing.GetReceiverJ(m_costs, m_retries);
            from.tries += crossing.tries;
            from.dataJ += sendingJ;
            from.acksJ += sendersAcksJ;
            to.dataJ += receivingJ;
            to.acksJ += receiversAcksJ;
            to.overheard -= crossing.tries; // It is among the listeners.
            packets = crossing.arrived;
        }
        sender.arrived = packets;
    }
    for (const Station& station : m_stations)
    {
        if (const int64_t tries = station.tries; tries > 0)
        {
            for (uint32_t listener : station.listeners)
            {
                m_stations[listener].overheard += tries;
            }
        }
    }
}

// Charges nothing if it fails.
bool
SlotTraffic::BillInBulk(double untilS)
{
    const auto getOverheardJ = [this](const Station& station) {
        return static_cast<double>(station.overheard) * m_costs.overhearJ;
    };
    // Packets are whole, so the true level strays about one of them from the even one.
    const double marginJ = m_costs.receiveJ + m_costs.transmitJ;
    const bool affordable =
        std::all_of(m_stations.begin(), m_stations.end(), [&](const Station& station) {
            return !station.store || station.tries == 0 ||
                   (!station.store->GetSupply().failed &&
                    station.store->CanSpendEvenly(untilS,
                                                  station.dataJ + station.acksJ +
                                                      getOverheardJ(station),
                                                  marginJ));
        });
    for (Station& station : m_stations)
    {
        if (affordable && station.store && station.tries > 0)
        {
            station.store->SpendEvenly(untilS,
                                       station.dataJ,
                                       getOverheardJ(station),
                                       station.acksJ);
        }
        else if (affordable && station.store && station.overheard > 0)
        {
            station.store->OverhearEvenly(untilS, getOverheardJ(station));
        }
        station.unbilledTries += affordable ? static_cast<double>(station.tries) : 0;
        station.tries = 0;
        station.overheard = 0;
        station.dataJ = station.acksJ = 0;
    }
    return affordable;
}

void
SlotTraffic::WalkAll(double untilS, Tally& tally)
{
    using Due = std::tuple<double, size_t, uint64_t>; // When, which source, and how many are left.
    std::priority_queue<Due, std::vector<Due>, std::greater<>> queue;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        m_senders[source].arrived = 0;
        if (m_senders[source].count > 0)
        {
            queue.emplace(m_senders[source].before.GetDueS(), source, m_senders[source].count);
        }
    }
    while (!queue.empty())
    {
        const auto [timeS, source, left] = queue.top();
        queue.pop();
        Sender& sender = m_senders[source];
        if (const auto reason = Walk(m_hopsOf[sender.route], std::min(timeS, untilS)))
        {
            tally[source].Drop(*reason);
        }
        else
        {
            ++sender.arrived;
        }
        if (left > 1)
        {
            queue.emplace(timeS + 1 / sender.pacer.GetRatePps(), source, left - 1);
        }
    }
}

std::optional<DropReason>
SlotTraffic::Walk(std::vector<Hop>& hops, double timeS)
{
    for (Hop& hop : hops)
    {
        Station& from = m_stations[hop.from];
        RadioEnergyModel* receiver = m_stations[hop.to].radio;
        const bool listens = !receiver || receiver->IsWorking(timeS);
        const Crossing crossing = listens ? hop.link.Cross(1) : hop.link.Miss();
        if (!Pay(from.radio, crossing.GetSenderJ(m_costs), timeS))
        {
            return from.radio->GetRefusal();
        }
        const auto tries = static_cast<double>(crossing.tries);
        from.unbilledTries += tries;
        for (uint32_t listener : from.listeners)
        {
            if (listener != hop.to && m_stations[listener].radio->IsWorking(timeS))
            {
                m_stations[listener].store->Spend(tries * m_costs.overhearJ,
                                                  &EnergyLedger::overheardJ);
            }
        }
        if (!Pay(receiver, crossing.GetReceiverJ(m_costs, m_retries), timeS))
        {
            return receiver->GetRefusal();
        }
        if (crossing.arrived == 0)
        {
            return DropReason::LINK_LOSS;
        }
    }
    return std::nullopt;
}

} // namespace ns3::hdr
