// SPDX-License-Identifier: GPL-2.0-only
#include "slot-traffic.h"

#include <map>
#include <queue>

namespace ns3::hdr
{

SlotTraffic::SlotTraffic(const Experiment& experiment,
                         const Radios& radios,
                         Ptr<UniformRandomVariable> random)
    : m_costs(experiment.settings.radio.costs),
      m_loss(experiment.settings.radio.loss),
      m_random(random),
      m_senders(experiment.plan.sources.size())
{
    const auto neighbours = ListNeighbours(radios.size(), experiment.network.links);
    std::map<RadioEnergyModel*, uint32_t> payerOf;
    const auto indexOf = [&](RadioEnergyModel* radio) {
        const auto [entry, fresh] = payerOf.emplace(radio, m_payers.size());
        if (fresh)
        {
            m_payers.push_back({radio, &radio->GetEnergySource()->GetStore(), {}});
        }
        return entry->second;
    };
    for (size_t route = 0; route < 2 * m_senders.size(); ++route)
    {
        m_senders[route / 2] = {RouteId(route / 2, 0), Pacer(route / 2)};
        const Route& nodes = experiment.plan.sources[route / 2].paths[route % 2].nodes;
        Lane& lane = m_lanes.emplace_back();
        std::map<uint32_t, Usage> usage;
        for (size_t i = 0; i + 1 < nodes.size(); ++i)
        {
            Hop& hop = lane.hops.emplace_back();
            hop.receiver = PeekPointer(radios[nodes[i + 1]]);
            if (hop.receiver)
            {
                ++usage[indexOf(hop.receiver)].relayed;
            }
            for (NodeIndex neighbour : neighbours[nodes[i]])
            {
                if (radios[neighbour] && neighbour != nodes[i + 1] && m_costs.overhearJ > 0)
                {
                    hop.overhearers.push_back(PeekPointer(radios[neighbour]));
                    ++usage[indexOf(hop.overhearers.back())].overheard;
                }
            }
        }
        lane.usage.assign(usage.begin(), usage.end());
    }
}

void
SlotTraffic::Move(double fromS, double untilS, Tally& tally, Controller& controller)
{
    bool any = false;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        Sender& sender = m_senders[source];
        sender.firstDueS = std::max(sender.pacer.GetDueS(), fromS);
        sender.count = sender.pacer.TakeAll(untilS);
        tally[source].Offer(sender.count);
        any = any || sender.count > 0;
    }
    if (!any)
    {
        return;
    }
    if (m_loss > 0 || !TryBulk(fromS, untilS))
    {
        WalkAll(untilS, tally, controller);
        return;
    }
    for (const Sender& sender : m_senders)
    {
        if (sender.count > 0)
        {
            tally[sender.route / 2].Deliver(sender.route % 2, sender.count);
            controller.OnDelivery(sender.route, sender.count);
        }
    }
}

// Charges nothing if it fails.
bool
SlotTraffic::TryBulk(double fromS, double untilS)
{
    for (Payer& payer : m_payers)
    {
        payer.usage = {};
    }
    for (const Sender& sender : m_senders)
    {
        if (sender.count == 0)
        {
            continue;
        }
        const auto count = static_cast<double>(sender.count);
        for (const auto& [payer, usage] : m_lanes[sender.route].usage)
        {
            m_payers[payer].usage.relayed += count * usage.relayed;
            m_payers[payer].usage.overheard += count * usage.overheard;
        }
    }
    for (const Payer& payer : m_payers)
    {
        if (payer.usage.relayed > 0 && !CanPayEvenly(payer, fromS, untilS))
        {
            return false;
        }
    }
    for (const Payer& payer : m_payers)
    {
        const auto [relayed, overheard] = payer.usage;
        if (relayed > 0 || (overheard > 0 && CanPayEvenly(payer, fromS, untilS)))
        {
            payer.store->SpendEvenly(untilS,
                                     relayed * m_costs.RelayJ(),
                                     overheard * m_costs.overhearJ);
            continue;
        }
        // A bystander in trouble stops no packet, so it alone is charged frame by frame.
        for (double frame = 0.5; frame < overheard; ++frame)
        {
            payer.radio->PayQuietly(Activity::OVERHEAR,
                                    fromS + (untilS - fromS) * frame / overheard);
        }
    }
    return true;
}

bool
SlotTraffic::CanPayEvenly(const Payer& payer, double fromS, double untilS) const
{
    // Packets are whole, so the true level strays about one of them from the even one.
    const double costJ =
        payer.usage.relayed * m_costs.RelayJ() + payer.usage.overheard * m_costs.overhearJ;
    return payer.radio->IsWorking(fromS) &&
           payer.store->CanSpendEvenly(untilS, costJ, m_costs.RelayJ());
}

void
SlotTraffic::WalkAll(double untilS, Tally& tally, Controller& controller)
{
    using Due = std::pair<double, size_t>;
    std::priority_queue<Due, std::vector<Due>, std::greater<>> queue;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        if (m_senders[source].count > 0)
        {
            queue.emplace(m_senders[source].firstDueS, source);
        }
    }
    while (!queue.empty())
    {
        const auto [timeS, source] = queue.top();
        queue.pop();
        Sender& sender = m_senders[source];
        if (const auto reason = Walk(m_lanes[sender.route], std::min(timeS, untilS)))
        {
            tally[source].Drop(*reason);
        }
        else
        {
            tally[source].Deliver(sender.route % 2, 1);
            controller.OnDelivery(sender.route, 1);
        }
        if (--sender.count > 0)
        {
            queue.emplace(timeS + 1 / sender.pacer.GetRatePps(), source);
        }
    }
}

std::optional<DropReason>
SlotTraffic::Walk(const Lane& lane, double timeS)
{
    for (const Hop& hop : lane.hops)
    {
        for (RadioEnergyModel* overhearer : hop.overhearers)
        {
            overhearer->PayQuietly(Activity::OVERHEAR, timeS);
        }
        if (m_loss > 0 && m_random->GetValue() < m_loss)
        {
            return DropReason::LINK_LOSS;
        }
        if (hop.receiver && !(hop.receiver->PayQuietly(Activity::RECEIVE, timeS) &&
                              hop.receiver->PayQuietly(Activity::TRANSMIT, timeS)))
        {
            return hop.receiver->GetRefusal();
        }
    }
    return std::nullopt;
}

} // namespace ns3::hdr
