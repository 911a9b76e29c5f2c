// SPDX-License-Identifier: GPL-2.0-only
#include "slot-traffic.h"

#include "slot-walk.h"

#include <boost/container/flat_map.hpp>
#include <queue>
#include <tuple>
#include <utility>

namespace ns3::hdr
{

/// Bystanders are billed after this many steps with traffic.
constexpr uint32_t STEPS_IN_A_BILL = 64;

/// A step with more packets for each source is halved and not walked: each half may be payable.
constexpr int64_t MOST_WALKED = 64;

/// Under a forecast with a window this wide, the retries of this many windows of packets are drawn
/// at once. At 10% loss, that takes a noise of at most 5% of a window out of a level.
constexpr double WIDE_WINDOW_PKT = 400;
constexpr double WINDOWS_IN_A_BATCH = 16;

/// It is 0 if each step is to draw its own retries.
static double
ChooseBatchPackets(const Controller& controller)
{
    const ControlParameters& parameters = controller.GetView().parameters;
    const double windowPkt = parameters.windowJ / parameters.packetJ;
    const bool wide = controller.GetNeeds().forecast && windowPkt >= WIDE_WINDOW_PKT;
    return wide ? WINDOWS_IN_A_BATCH * windowPkt : 0;
}

SlotTraffic::SlotTraffic(const ResolvedRun& run,
                         const std::vector<Pacer>& pacers,
                         SlotStores& stores,
                         LossyLinks& links,
                         Dice& dice)
    : m_stores(stores),
      m_dice(dice),
      m_due(*stores.FindPlace(run.network.sink) + 1),
      m_framesSent(run.network.names.size())
{
    std::vector<boost::container::flat_set<NodeIndex>> overheardBy(m_framesSent.size());
    const auto makeHop = [&](NodeIndex from, NodeIndex to) {
        Hop hop{links.Get(from, to, stores.GetTimeS()),
                from,
                to,
                *stores.FindPlace(from),
                *stores.FindPlace(to)};
        const FrameCosts& own = run.links.GetCosts(from);
        hop.costs = FitToRetries(JoinCosts(own, run.links.GetCosts(to)), run.medium.retries);
        m_tryJ = std::max(m_tryJ, std::max(own.receiveJ, own.senseJ) + own.transmitJ);
        for (const Arc& arc : run.links.GetArcs(from))
        {
            const double costJ = run.links.GetCosts(arc.to).overhearJ;
            if (costJ == 0 || arc.to == to || !run.links.Pays(arc.to))
            {
                continue;
            }
            if (const auto place = stores.FindPlace(arc.to))
            {
                hop.overhearers.push_back({arc.to, *place, costJ});
            }
            else
            {
                overheardBy[arc.to].insert(from);
            }
        }
        return hop;
    };
    for (const SourcePlan& source : run.plan.sources)
    {
        const size_t index = m_senders.size();
        m_senders.push_back({source.direct, RouteId(index, 0), pacers[index]});
        if (run.plan.Senses(index))
        {
            m_senders.back().tag = stores.FindPlace(source.source);
        }
        for (const auto& [nodes, flow] : source.paths)
        {
            RouteState& route = m_routes.emplace_back();
            boost::container::flat_map<uint32_t, Bill> bills;
            if (const auto tag = m_senders.back().tag)
            {
                bills[*tag].dataJ = run.links.GetCosts(source.source).senseJ;
            }
            for (size_t i = 0; i + 1 < nodes.size(); ++i)
            {
                route.hops.push_back(makeHop(nodes[i], nodes[i + 1]));
                Charge(route.hops.back(), LossyHop::LOSSLESS, bills);
            }
            for (const auto& [place, bill] : bills)
            {
                m_dearestJ = std::max(m_dearestJ, bill.GetTotalJ());
            }
            bills.erase(*stores.FindPlace(run.network.sink));
            stores.AddTariff({bills.begin(), bills.end()}); // Its number is the RouteId.
        }
    }
    const Radios& radios = stores.Show();
    for (NodeIndex node = 0; node < radios.size(); ++node)
    {
        if (!overheardBy[node].empty())
        {
            m_bystanders.push_back({radios[node]->GetStore(),
                                    std::move(overheardBy[node]),
                                    run.links.GetCosts(node).overhearJ});
        }
    }
    FollowLinks();
}

void
SlotTraffic::FollowLinks()
{
    m_lossy = false;
    m_mostTries = 1;
    for (RouteState& route : m_routes)
    {
        for (Hop& hop : route.hops)
        {
            m_lossy = m_lossy || hop.link.HasRetries() || hop.link.GetLossExponent() > 0;
            m_mostTries = hop.link.HasRetries() ? hop.link.GetRetries() + 1 : m_mostTries;
            hop.batch = {};
        }
    }
}

// Adds what the crossing costs to the bills, which are by place.
template <typename Bills>
inline void
SlotTraffic::Charge(const Hop& hop, const Crossing& crossing, Bills& bills) const
{
    bills[hop.fromPlace].dataJ += crossing.tries * hop.costs.transmitJ;
    bills[hop.fromPlace].controlJ += crossing.acknowledged * hop.costs.ackReceiveJ;
    bills[hop.toPlace].dataJ += crossing.heard * hop.costs.receiveJ;
    bills[hop.toPlace].controlJ += crossing.heard * hop.costs.ackTransmitJ;
    for (const auto& [node, place, costJ] : hop.overhearers)
    {
        bills[place].overheardJ += crossing.tries * costJ;
    }
}

uint64_t
SlotTraffic::Move(double fromS,
                  double untilS,
                  Tally& tally,
                  PathTally& paths,
                  Controller& controller)
{
    NS_ASSERT_MSG(untilS >= fromS, "A step goes back in time");
    int64_t packets = 0;
    for (Sender& sender : m_senders)
    {
        const bool silent = sender.tag && m_stores.StaysSilent(*sender.tag, untilS);
        sender.atEnd = sender.pacer;
        const auto due = static_cast<int64_t>(sender.atEnd.TakeAll(untilS));
        sender.count = silent ? 0 : due;
        sender.tries = 0;
        packets += sender.count;
    }
    // Packets are whole, so the true level strays about one of them from the steady one.
    const double marginJ = m_mostTries * m_tryJ;
    const double worstJ = static_cast<double>(packets) * m_mostTries * m_dearestJ;
    const bool ample = untilS > fromS && m_stores.AllHave(worstJ + marginJ, untilS);
    if (ample && !m_lossy)
    {
        CountLossless();
        PayByTariff(untilS);
    }
    else if (ample || m_stores.CanPay(ListLosslessBills(), m_mostTries, marginJ, untilS))
    {
        m_lossy ? DrawInBulk(tally, ChooseBatchPackets(controller)) : CountLossless();
        m_stores.Pay(m_due, untilS);
    }
    else if (const double halfS = (fromS + untilS) / 2;
             packets > MOST_WALKED * static_cast<int64_t>(m_senders.size()) && halfS > fromS &&
             halfS < untilS)
    {
        const uint64_t first = Move(fromS, halfS, tally, paths, controller);
        return first + Move(halfS, untilS, tally, paths, controller);
    }
    else
    {
        m_stores.Lend(untilS, [&](const Radios& radios) { WalkAll(radios, untilS, tally); });
    }
    uint64_t relayed = 0;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        Sender& sender = m_senders[source];
        sender.pacer = sender.atEnd;
        if (sender.count > 0)
        {
            NS_ASSERT(sender.arrived >= 0 && sender.arrived <= sender.count);
            tally[source].Offer(sender.count);
            tally[source].Deliver(sender.arrived, m_routes[sender.route].hops.size());
            tally.GetFrames().dataTries += sender.direct ? 0 : sender.tries;
            paths.Deliver(sender.route, sender.arrived);
            controller.OnDelivery(sender.route, sender.arrived);
            relayed += sender.direct ? 0 : sender.arrived;
        }
    }
    m_unbilledFromS = m_unbilledSteps == 0 ? fromS : m_unbilledFromS;
    if (packets > 0 && ++m_unbilledSteps >= STEPS_IN_A_BILL)
    {
        BillBystanders(untilS);
    }
    return relayed;
}

void
SlotTraffic::BillBystanders(double nowS)
{
    if (std::exchange(m_unbilledSteps, 0) == 0)
    {
        return;
    }
    for (RouteState& route : m_routes)
    {
        const auto packets = static_cast<double>(std::exchange(route.uncounted, 0));
        for (size_t i = 0; packets > 0 && i < route.hops.size(); ++i)
        {
            m_framesSent[route.hops[i].from] += packets;
        }
    }
    for (auto& [store, overheard, costJ, billedFrames] : m_bystanders)
    {
        double frames = 0;
        for (NodeIndex node : overheard)
        {
            frames += m_framesSent[node];
        }
        store.AdvanceTo(m_unbilledFromS);
        store.OverhearEvenly(nowS, (frames - billedFrames) * costJ);
        billedFrames = frames;
    }
}

void
SlotTraffic::PayByTariff(double untilS)
{
    for (const Sender& sender : m_senders)
    {
        if (sender.count > 0)
        {
            m_stores.Charge(sender.route, static_cast<double>(sender.count));
        }
    }
    m_stores.Advance(untilS);
}

// They are kept in m_due.
const std::vector<Bill>&
SlotTraffic::ListLosslessBills()
{
    std::fill(m_due.begin(), m_due.end(), Bill());
    for (const Sender& sender : m_senders)
    {
        if (sender.count > 0)
        {
            m_stores.AddToBills(sender.route, static_cast<double>(sender.count), m_due);
        }
    }
    return m_due;
}

void
SlotTraffic::CountLossless()
{
    for (Sender& sender : m_senders)
    {
        sender.arrived = sender.count;
        RouteState& route = m_routes[sender.route];
        route.uncounted += sender.count;
        sender.tries = static_cast<double>(sender.count * static_cast<int64_t>(route.hops.size()));
    }
}

// The bills of the draws replace those for lossless packets.
void
SlotTraffic::DrawInBulk(Tally& tally, double batchPackets)
{
    std::fill(m_due.begin(), m_due.end(), Bill());
    for (Sender& sender : m_senders)
    {
        auto packets = static_cast<double>(sender.count);
        if (sender.count == 0)
        {
            continue;
        }
        if (sender.tag)
        {
            m_due[*sender.tag].dataJ += packets * m_routes[sender.route].hops[0].costs.senseJ;
        }
        for (Hop& hop : m_routes[sender.route].hops)
        {
            // A batch stays small beside the run so far, so that totals vary as they should.
            const double size = std::min(batchPackets, m_framesSent[hop.from] / 4);
            const Crossing crossing = size > packets + 1
                                          ? hop.batch.Cross(hop.link, packets, size, m_dice)
                                          : hop.link.Cross(packets, m_dice);
            Charge(hop, crossing, m_due);
            m_framesSent[hop.from] += crossing.tries;
            sender.tries += crossing.tries;
            if (crossing.arrived != packets) // With a branch, the next hop need not wait for this.
            {
                packets = crossing.arrived;
            }
        }
        sender.arrived = static_cast<int64_t>(packets);
        tally[sender.route / 2].Drop(DropReason::LINK_LOSS, sender.count - sender.arrived);
    }
}

// The packets of all the sources, in order of time.
void
SlotTraffic::WalkAll(const Radios& radios, double untilS, Tally& tally)
{
    using Due = std::tuple<double, size_t, int64_t>; // When, which source, and how many are left.
    std::priority_queue<Due, std::vector<Due>, std::greater<>> queue;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        Sender& sender = m_senders[source];
        sender.arrived = sender.count;
        if (sender.count > 0)
        {
            queue.emplace(sender.pacer.GetDueS(), source, sender.count);
        }
    }
    while (!queue.empty())
    {
        const auto [timeS, source, left] = queue.top();
        queue.pop();
        Sender& sender = m_senders[source];
        const double nowS = std::min(timeS, untilS);
        if (sender.tag &&
            !radios[m_routes[sender.route].hops[0].from]->PayQuietly(Activity::SENSE, nowS))
        {
            --sender.count; // It is never made.
            --sender.arrived;
        }
        else if (const auto reason = Walk(radios, sender, nowS))
        {
            tally[source].Drop(*reason);
            --sender.arrived;
        }
        if (left > 1)
        {
            sender.pacer.TakeOne(timeS, 0);
            queue.emplace(sender.pacer.GetDueS(), source, left - 1);
        }
    }
}

std::optional<DropReason>
SlotTraffic::Walk(const Radios& radios, Sender& sender, double timeS)
{
    for (const Hop& hop : m_routes[sender.route].hops)
    {
        const Attempt attempt = WalkHop(radios[hop.from],
                                        radios[hop.to],
                                        hop.link,
                                        hop.costs,
                                        &EnergyLedger::dataJ,
                                        timeS,
                                        m_dice);
        m_framesSent[hop.from] += attempt.tries;
        sender.tries += attempt.tries;
        for (const auto& [node, place, costJ] : hop.overhearers)
        {
            for (uint32_t i = 0; i < attempt.tries; ++i)
            {
                radios[node]->PayQuietly(Activity::OVERHEAR, timeS);
            }
        }
        if (attempt.failure)
        {
            return attempt.failure;
        }
    }
    return std::nullopt;
}

} // namespace ns3::hdr
