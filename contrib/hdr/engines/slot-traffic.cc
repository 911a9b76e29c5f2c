// SPDX-License-Identifier: GPL-2.0-only
#include "slot-traffic.h"

#include <map>
#include <queue>
#include <utility>

namespace ns3::hdr
{

namespace
{

constexpr uint32_t STRETCHES_IN_A_BILL = 64;

} // namespace

SlotTraffic::SlotTraffic(const Experiment& experiment,
                         const Radios& radios,
                         Ptr<UniformRandomVariable> random)
    : m_costs(experiment.settings.radio.costs),
      m_loss(experiment.settings.radio.loss),
      m_random(random),
      m_unbilled(2 * experiment.plan.sources.size())
{
    const auto neighbours = ListNeighbours(radios.size(), experiment.network.links);
    for (const SourcePlan& source : experiment.plan.sources)
    {
        m_senders.push_back({RouteId(m_senders.size(), 0), Pacer(m_senders.size())});
        for (const auto& [nodes, flow] : source.paths)
        {
            std::vector<Hop>& hops = m_hopsOf.emplace_back(nodes.size() - 1);
            for (size_t i = 0; i < hops.size(); ++i)
            {
                hops[i].receiver = PeekPointer(radios[nodes[i + 1]]);
                for (NodeIndex neighbour : neighbours[nodes[i]])
                {
                    if (radios[neighbour] && neighbour != nodes[i + 1] && m_costs.overhearJ > 0)
                    {
                        hops[i].overhearers.push_back(PeekPointer(radios[neighbour]));
                    }
                }
            }
        }
    }
    ListCustomers();
}

void
SlotTraffic::ListCustomers()
{
    std::map<RadioEnergyModel*, std::pair<Customers*, uint32_t>> places;
    const auto enrol = [&places](RadioEnergyModel* radio, Customers& customers) {
        if (radio && places.try_emplace(radio, &customers, customers.payers.size()).second)
        {
            customers.payers.push_back({radio, &radio->GetEnergySource()->GetStore(), {}});
        }
    };
    for (const auto& hops : m_hopsOf)
    {
        for (const Hop& hop : hops)
        {
            enrol(hop.receiver, m_carriers);
        }
    }
    for (const auto& hops : m_hopsOf)
    {
        std::map<Customers*, std::map<uint32_t, Usage>> usage;
        for (const Hop& hop : hops)
        {
            if (hop.receiver)
            {
                ++usage[&m_carriers][places[hop.receiver].second].relayed;
            }
            for (RadioEnergyModel* overhearer : hop.overhearers)
            {
                enrol(overhearer, m_bystanders);
                ++usage[places[overhearer].first][places[overhearer].second].overheard;
            }
        }
        for (Customers* customers : {&m_carriers, &m_bystanders})
        {
            customers->usageOf.emplace_back(usage[customers].begin(), usage[customers].end());
        }
    }
}

void
SlotTraffic::Customers::Add(size_t route, double packets)
{
    for (const auto& [payer, usage] : usageOf[route])
    {
        payers[payer].usage.relayed += packets * usage.relayed;
        payers[payer].usage.overheard += packets * usage.overheard;
    }
}

void
SlotTraffic::Move(double fromS, double untilS, Tally& tally, Controller& controller)
{
    if (m_unbilledFromS && ++m_unbilledStretches >= STRETCHES_IN_A_BILL)
    {
        BillBystanders(fromS);
    }
    bool any = false;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        Sender& sender = m_senders[source];
        sender.before = sender.pacer;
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
        BillBystanders(fromS);
        WalkAll(untilS, tally, controller);
        return;
    }
    m_unbilledFromS = m_unbilledFromS.value_or(fromS);
    for (const Sender& sender : m_senders)
    {
        if (sender.count > 0)
        {
            m_unbilled[sender.route] += static_cast<double>(sender.count);
            tally[sender.route / 2].Deliver(sender.route % 2, sender.count);
            controller.OnDelivery(sender.route, sender.count);
        }
    }
}

void
SlotTraffic::BillBystanders(double untilS)
{
    if (!m_unbilledFromS)
    {
        return;
    }
    for (size_t route = 0; route < m_unbilled.size(); ++route)
    {
        m_bystanders.Add(route, std::exchange(m_unbilled[route], 0));
    }
    for (Payer& payer : m_bystanders.payers)
    {
        BillOverhearing(payer, *m_unbilledFromS, untilS);
        payer.usage = {};
    }
    m_unbilledFromS.reset();
    m_unbilledStretches = 0;
}

// Charges nothing if it fails.
bool
SlotTraffic::TryBulk(double fromS, double untilS)
{
    for (const Sender& sender : m_senders)
    {
        if (sender.count > 0)
        {
            m_carriers.Add(sender.route, static_cast<double>(sender.count));
        }
    }
    std::vector<Payer>& payers = m_carriers.payers;
    const bool affordable = std::all_of(payers.begin(), payers.end(), [&](const Payer& payer) {
        const auto [relayed, overheard] = payer.usage;
        return relayed == 0 ||
               CanPayEvenly(payer,
                            relayed * m_costs.RelayJ() + overheard * m_costs.overhearJ,
                            fromS,
                            untilS);
    });
    for (Payer& payer : payers)
    {
        if (affordable && payer.usage.relayed > 0)
        {
            payer.store->SpendEvenly(untilS,
                                     payer.usage.relayed * m_costs.RelayJ(),
                                     payer.usage.overheard * m_costs.overhearJ);
        }
        else if (affordable && payer.usage.overheard > 0)
        {
            BillOverhearing(payer, fromS, untilS);
        }
        payer.usage = {};
    }
    return affordable;
}

inline bool
SlotTraffic::CanPayEvenly(const Payer& payer, double costJ, double fromS, double untilS) const
{
    // Packets are whole, so the true level strays about one of them from the even one.
    return payer.radio->IsWorking(fromS) &&
           payer.store->CanSpendEvenly(untilS, costJ, m_costs.RelayJ());
}

// Evenly up to each change of its supply; frame by frame while it is in trouble.
void
SlotTraffic::BillOverhearing(const Payer& payer, double fromS, double untilS) const
{
    for (double left = payer.usage.overheard; left > 0;)
    {
        payer.store->AdvanceTo(fromS);
        const double endS = std::min(untilS, payer.store->GetSupply().untilS);
        const double frames =
            endS < untilS ? std::floor(left * (endS - fromS) / (untilS - fromS)) : left;
        if (CanPayEvenly(payer, frames * m_costs.overhearJ, fromS, endS))
        {
            payer.store->SpendEvenly(endS, 0, frames * m_costs.overhearJ);
            fromS = endS;
            left -= frames;
        }
        else
        {
            fromS += (untilS - fromS) / (left + 1);
            payer.radio->PayQuietly(Activity::OVERHEAR, fromS);
            --left;
        }
    }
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
            queue.emplace(m_senders[source].before.GetDueS(), source);
        }
    }
    while (!queue.empty())
    {
        const auto [timeS, source] = queue.top();
        queue.pop();
        Sender& sender = m_senders[source];
        if (const auto reason = Walk(m_hopsOf[sender.route], std::min(timeS, untilS)))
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
SlotTraffic::Walk(const std::vector<Hop>& hops, double timeS)
{
    for (const Hop& hop : hops)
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
