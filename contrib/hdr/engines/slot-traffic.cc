// SPDX-License-Identifier: GPL-2.0-only
#include "slot-traffic.h"

#include <queue>
#include <tuple>
#include <unordered_map>
#include <utility>

namespace ns3::hdr
{

namespace
{

constexpr uint32_t SPANS_IN_A_BILL = 64;

/// A radio that is out of order or cannot pay drops the packet.
bool
Pay(RadioEnergyModel* radio,
    const std::array<double, 2>& costsJ,
    double timeS,
    Store::Account account = &EnergyLedger::dataJ)
{
    if (!radio)
    {
        return true;
    }
    Store& store = radio->GetStore();
    const bool paid = radio->IsWorking(timeS) && store.Spend(costsJ[0], account);
    if (paid && costsJ[1] > 0)
    {
        store.Spend(costsJ[1], &EnergyLedger::controlJ);
    }
    return paid;
}

} // namespace

SlotTraffic::SlotTraffic(const ResolvedRun& run, SlotStores& stores, LossyLinks& links, Dice& dice)
    : m_stores(stores),
      m_dice(dice),
      m_costs(FitToRetries(run.links.GetRules().data, run.medium.retries))
{
    std::unordered_map<NodeIndex, uint32_t> stations;
    std::map<NodeIndex, std::vector<uint32_t>> heardBy;
    const auto makeHop = [&](NodeIndex from, NodeIndex to) {
        const auto [station, isNew] = stations.try_emplace(from, stations.size());
        Hop hop{&links.Get(from, to),
                *stores.FindPlace(from),
                *stores.FindPlace(to),
                station->second,
                0,
                {}};
        for (const Arc& arc : run.links.GetArcs(from))
        {
            if (m_costs.overhearJ == 0 || arc.to == to || !run.links.IsRelay(arc.to))
            {
                continue;
            }
            if (const auto place = stores.FindPlace(arc.to))
            {
                hop.listeners.push_back(*place);
            }
            else if (isNew)
            {
                heardBy[arc.to].push_back(hop.station);
            }
        }
        return hop;
    };
    for (const SourcePlan& source : run.plan.sources)
    {
        m_senders.push_back({source.direct, RouteId(m_senders.size(), 0), Pacer(m_senders.size())});
        for (const auto& [nodes, flow] : source.paths)
        {
            Course& course = m_courses.emplace_back();
            for (size_t i = 0; i + 1 < nodes.size(); ++i)
            {
                course.hops.push_back(makeHop(nodes[i], nodes[i + 1]));
            }
        }
    }
    m_unbilledTries.resize(stations.size());
    for (Course& course : m_courses)
    {
        SumFlawless(course);
    }
    for (auto& [node, heard] : heardBy)
    {
        m_bystanders.push_back({&run.radios[node]->GetStore(), std::move(heard)});
    }
}

// Calls `add` with each sum of the present span that the crossing adds to, and the amount.
template <typename Add>
inline void
SlotTraffic::Charge(const Hop& hop, const Crossing& crossing, Add add)
{
    Bills& due = m_stores.GetDue();
    const auto [sendingJ, sendersAcksJ] = crossing.GetSenderJ(m_costs);
    const auto [receivingJ, receiversAcksJ] = crossing.GetReceiverJ(m_costs);
    const double overheardJ = crossing.tries * m_costs.overhearJ;
    add(due.dataJ[hop.from], sendingJ);
    add(due.controlJ[hop.from], sendersAcksJ);
    add(due.dataJ[hop.to], receivingJ);
    add(due.controlJ[hop.to], receiversAcksJ);
    for (uint32_t listener : hop.listeners)
    {
        add(due.overheardJ[listener], overheardJ);
    }
}

// It adds the amounts up in the sums themselves, and takes them out again.
void
SlotTraffic::SumFlawless(Course& course)
{
    for (const Hop& hop : course.hops)
    {
        course.hazard += hop.link->HasRetries() ? FOREVER : hop.link->GetHazard();
        Charge(hop, LossyHop::FLAWLESS, [&course](double& sum, double amount) {
            if (sum == 0 && amount > 0)
            {
                course.flawless.emplace_back(&sum, 0);
            }
            sum += amount;
        });
    }
    for (auto& [sum, amount] : course.flawless)
    {
        amount = std::exchange(*sum, 0);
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
        if (sender.count > 0)
        {
            DrawInBulk(sender);
            any = true;
        }
    }
    // Packets are whole, so the true level strays about one of them from the even one.
    const bool billed = m_stores.PayUntil(untilS, m_costs.receiveJ + m_costs.transmitJ);
    if (!billed)
    {
        m_stores.WriteBack();
        WalkAll(untilS, tally);
        m_stores.Reload(untilS);
    }
    if (!any)
    {
        return 0;
    }
    uint64_t relayed = 0;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        const Sender& sender = m_senders[source];
        if (sender.count > 0)
        {
            tally[source].Offer(sender.count);
            tally[source].Drop(DropReason::LINK_LOSS, billed ? sender.count - sender.arrived : 0);
            tally[source].Deliver(sender.route % 2, sender.arrived);
            controller.OnDelivery(sender.route, sender.arrived);
            m_courses[sender.route].unbilled +=
                sender.flawless ? static_cast<double>(sender.count) : 0;
            relayed += sender.direct ? 0 : sender.arrived;
        }
    }
    m_unbilledFromS = m_unbilledFromS.value_or(fromS);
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
    for (Course& course : m_courses)
    {
        for (size_t i = 0; course.unbilled > 0 && i < course.hops.size(); ++i)
        {
            m_unbilledTries[course.hops[i].station] += course.unbilled;
        }
        course.unbilled = 0;
    }
    for (const Bystander& bystander : m_bystanders)
    {
        double frames = 0;
        for (uint32_t station : bystander.stations)
        {
            frames += m_unbilledTries[station];
        }
        bystander.store->AdvanceTo(*m_unbilledFromS);
        bystander.store->OverhearEvenly(untilS, frames * m_costs.overhearJ);
    }
    std::fill(m_unbilledTries.begin(), m_unbilledTries.end(), 0);
    m_unbilledFromS.reset();
    m_unbilledSpans = 0;
}

inline void
SlotTraffic::DrawInBulk(Sender& sender)
{
    Course& course = m_courses[sender.route];
    auto packets = static_cast<double>(static_cast<int64_t>(sender.count));
    sender.flawless = m_dice.Covers(course.hazard * packets);
    if (sender.flawless)
    {
        for (const auto& [sum, amount] : course.flawless)
        {
            *sum += packets * amount;
        }
        sender.arrived = sender.count;
        return;
    }
    for (Hop& hop : course.hops)
    {
        const Crossing crossing = hop.link->Cross(packets, m_dice);
        Charge(hop, crossing, [](double& sum, double amount) { sum += amount; });
        m_unbilledTries[hop.station] += hop.drawnTries = crossing.tries;
        packets = crossing.arrived;
    }
    sender.arrived = static_cast<int64_t>(packets);
}

// Takes the place of the draws in bulk.
void
SlotTraffic::WalkAll(double untilS, Tally& tally)
{
    using Due = std::tuple<double, size_t, uint64_t>; // When, which source, and how many are left.
    std::priority_queue<Due, std::vector<Due>, std::greater<>> queue;
    for (size_t source = 0; source < m_senders.size(); ++source)
    {
        Sender& sender = m_senders[source];
        if (sender.count > 0)
        {
            for (const Hop& hop : m_courses[sender.route].hops)
            {
                m_unbilledTries[hop.station] -= sender.flawless ? 0 : hop.drawnTries;
            }
            sender.arrived = 0;
            sender.flawless = false;
            queue.emplace(sender.before.GetDueS(), source, sender.count);
        }
    }
    while (!queue.empty())
    {
        const auto [timeS, source, left] = queue.top();
        queue.pop();
        Sender& sender = m_senders[source];
        if (const auto reason = Walk(m_courses[sender.route].hops, std::min(timeS, untilS)))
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
SlotTraffic::Walk(const std::vector<Hop>& hops, double timeS)
{
    for (const Hop& hop : hops)
    {
        RadioEnergyModel* sender = m_stores.GetRadio(hop.from);
        RadioEnergyModel* receiver = m_stores.GetRadio(hop.to);
        const bool listens = !receiver || receiver->IsWorking(timeS);
        const Crossing crossing = listens ? hop.link->Cross(1, m_dice) : hop.link->Miss();
        if (!Pay(sender, crossing.GetSenderJ(m_costs), timeS))
        {
            return sender->GetRefusal();
        }
        m_unbilledTries[hop.station] += crossing.tries;
        for (uint32_t listener : hop.listeners)
        {
            Pay(m_stores.GetRadio(listener),
                {crossing.tries * m_costs.overhearJ, 0},
                timeS,
                &EnergyLedger::overheardJ);
        }
        if (!Pay(receiver, crossing.GetReceiverJ(m_costs), timeS))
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
