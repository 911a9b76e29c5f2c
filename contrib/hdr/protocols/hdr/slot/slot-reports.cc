// SPDX-License-Identifier: GPL-2.0-only
#include "slot-reports.h"

#include "../../../planner/common/sensing.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

constexpr size_t ROUNDS_KEPT = 64;

/// A batch is also at most a quarter of the rounds so far, so that a short run varies as it should.
constexpr double ROUNDS_IN_A_BATCH = 256;

} // namespace

SlotReports::SlotReports(const ResolvedRun& run,
                         const SinkView& view,
                         double reportLoss,
                         SlotStores& stores,
                         LossyLinks& links,
                         Dice& dice)
    : m_stores(stores),
      m_dice(dice),
      m_sinkExponent(ToLossExponent(1 - reportLoss)),
      m_relays(view.nodes.size()),
      m_mains(*stores.FindPlace(run.network.sink)),
      m_wakefulness(m_mains + 1, FOREVER),
      m_rounds(ROUNDS_KEPT + 1)
{
    for (uint32_t route = 0; route < 2 * view.sources.size(); ++route)
    {
        const Route nodes = planner::UnfoldRoute(run.plan, route);
        std::vector<Hop>& hops = m_hopsOf.emplace_back();
        const bool reported = planner::CountReported(run.plan, route) > 0;
        size_t levels = 0;
        for (size_t i = 1; reported && i < nodes.size(); ++i)
        {
            const auto cost = [&](NodeIndex node) {
                return CostReport(run.GetCosts(node), run.medium, levels);
            };
            const bool unseen = nodes[i - 1] == nodes[i];
            LossyHop& link = links.Get(nodes[i - 1], nodes[i], stores.GetTimeS());
            const FrameCosts costs =
                unseen ? FrameCosts()
                       : FitToRetries(JoinCosts(cost(nodes[i - 1]), cost(nodes[i])),
                                      link.GetRetries());
            hops.push_back({link,
                            *stores.FindPlace(nodes[i]),
                            costs,
                            LossyHop::LOSSLESS.GetSenderJ(costs),
                            LossyHop::LOSSLESS.GetReceiverJ(costs)});
            m_batchEnd = link.HasRetries() ? 0 : m_batchEnd;
            levels += run.links.Pays(nodes[i]) ? 1 : 0;
        }
    }
}

void
SlotReports::FollowLinks()
{
    m_batchEnd = 0;
}

void
SlotReports::StartBatch()
{
    const double rounds = std::clamp(std::floor(m_made / 4), 1.0, ROUNDS_IN_A_BATCH);
    m_batchEnd = m_made + rounds;
    m_kept = 0;
    for (std::vector<Hop>& hops : m_hopsOf)
    {
        for (Hop& hop : hops)
        {
            const Crossing arrivals = hop.link.DrawArrivals(rounds, m_dice);
            if (arrivals.arrived > 0)
            {
                hop.senderJ = arrivals.GetSenderJ(hop.costs) / arrivals.arrived;
                hop.receiverJ = arrivals.GetReceiverJ(hop.costs) / arrivals.arrived;
            }
        }
    }
}

double
SlotReports::Gather(double period, double timeS, Controller& controller)
{
    FollowDozing(timeS);
    if (m_made >= m_batchEnd)
    {
        StartBatch();
    }
    ++m_made;
    Round& round = FindRound(DozeSchedule::GetRank(period));
    if (!round.heard.reports.empty())
    {
        for (size_t i = 0; i < m_relays; ++i)
        {
            round.heard.levelsJ[i] = m_stores.GetUsableJ(i) - round.paidBeforeJ[i];
        }
        round.heard.harvestsJ.resize(controller.GetNeeds().harvests ? m_relays : 0);
        for (size_t i = 0; i < round.heard.harvestsJ.size(); ++i)
        {
            round.heard.harvestsJ[i] = m_stores.GetHarvestedJ(i);
        }
        controller.OnReports(round.heard, period);
    }
    m_stores.PayControl(round.owedJ);
    return round.frames;
}

double
SlotReports::FindNextWaking(double period, double timeS)
{
    FollowDozing(timeS);
    return m_firstWakefulness > 0 ? DozeSchedule::FindNextWaking(period, m_firstWakefulness)
                                  : FOREVER;
}

void
SlotReports::FollowDozing(double timeS)
{
    if (std::exchange(m_changes, m_stores.CountChanges()) == m_stores.CountChanges() &&
        timeS <= m_heldUntilS)
    {
        return;
    }
    m_heldUntilS = FOREVER;
    m_kept = 0;
    for (size_t place = 0; place < m_relays; ++place)
    {
        const DozeSchedule& doze = m_stores.GetDozeSchedule(place);
        m_wakefulness[place] = doze.GetWakefulness(timeS);
        m_heldUntilS = doze.IsDrowsy(timeS) ? timeS : m_heldUntilS;
    }
    m_firstWakefulness = 0;
    for (const std::vector<Hop>& hops : m_hopsOf)
    {
        const auto first = std::find_if(hops.begin(), hops.end(), [this](const Hop& hop) {
            return hop.receiver != m_mains;
        });
        const size_t place = first == hops.end() ? m_mains : first->receiver;
        m_firstWakefulness = std::max(m_firstWakefulness, hops.empty() ? 0 : m_wakefulness[place]);
    }
    for (size_t place = 0; place < m_relays; ++place)
    {
        m_wakefulness[place] = m_stores.Works(place) ? m_wakefulness[place] : 0;
    }
}

SlotReports::Round&
SlotReports::FindRound(double rank)
{
    const auto spare = m_rounds.begin() + static_cast<std::ptrdiff_t>(m_kept);
    const auto kept = std::find_if(m_rounds.begin(), spare, [rank](const Round& round) {
        return rank >= round.leastRank && rank < round.endRank;
    });
    if (kept != spare && kept->dearestJ <= m_stores.GetLeastUsableJ() &&
        m_dice.PassAll(kept->exponent))
    {
        return *kept;
    }
    Walk(*spare, rank);
    if (kept == spare && spare->endRank > 0 && m_kept < ROUNDS_KEPT)
    {
        spare->dearestJ = *std::max_element(spare->owedJ.begin(), spare->owedJ.end());
        ++m_kept;
    }
    return *spare;
}

void
SlotReports::Walk(Round& round, double rank)
{
    round.heard.reports.clear();
    round.heard.firstReports.assign(m_mains + 1, 0);
    round.heard.levelsJ.resize(m_relays);
    round.owedJ.assign(m_mains + 1, 0);
    round.paidBeforeJ.resize(m_mains + 1);
    round.frames = round.exponent = round.leastRank = 0;
    round.endRank = FOREVER;
    for (uint32_t route = 0; route < m_hopsOf.size(); ++route)
    {
        Pass(round, route, rank);
    }
    round.owedJ[m_mains] = 0;
}

// Adds one route's report to the round. A loss sets endRank to 0, so that the round is not reused.
inline void
SlotReports::Pass(Round& round, uint32_t route, double rank)
{
    const auto number = static_cast<uint32_t>(round.heard.reports.size() + 1);
    const std::vector<Hop>& hops = m_hopsOf[route];
    double wakefulness = FOREVER; // The least on the way.
    double exponent = 0;
    size_t sender = m_mains;
    auto hop = hops.begin();
    for (const auto end = hops.end(); hop != end; ++hop)
    {
        const size_t receiver = hop->receiver;
        const double itsWakefulness = m_wakefulness[receiver];
        const bool awake = rank < itsWakefulness;
        const bool arrives = awake && m_dice.Passes(hop->link.GetLossExponent());
        if (!arrives)
        {
            round.leastRank = std::max(round.leastRank, awake ? 0 : itsWakefulness);
            round.endRank = awake ? 0 : round.endRank;
        }
        round.owedJ[sender] += arrives ? hop->senderJ : hop->link.Miss().GetSenderJ(hop->costs);
        if (sender != m_mains && round.owedJ[sender] > m_stores.GetUsableJ(sender))
        {
            RunOut(round, sender, hop->costs);
            break;
        }
        round.frames += hop != hops.begin() ? 1 : 0;
        if (!arrives)
        {
            break;
        }
        exponent += hop->link.GetLossExponent();
        round.owedJ[receiver] += hop->receiverJ;
        wakefulness = std::min(wakefulness, itsWakefulness);
        if (round.heard.firstReports[receiver] == 0)
        {
            round.heard.firstReports[receiver] = number;
            round.paidBeforeJ[receiver] = round.owedJ[receiver];
        }
        sender = receiver;
    }
    round.endRank = std::min(round.endRank, wakefulness);
    round.exponent += exponent;
    if (!hops.empty() && hop == hops.end())
    {
        round.exponent += m_sinkExponent;
        if (m_dice.Passes(m_sinkExponent))
        {
            round.heard.reports.push_back({route, DozeSchedule::GetOrderFor(wakefulness)});
            return;
        }
        round.endRank = 0;
    }
    while (hop != hops.begin()) // The sink never hears the levels that this report had gathered.
    {
        uint32_t& first = round.heard.firstReports[(--hop)->receiver];
        first = first == number ? 0 : first;
    }
}

// The relay owes more than it has. It pays for whole frames until it cannot, and turns off.
void
SlotReports::RunOut(Round& round, size_t place, const FrameCosts& costs)
{
    const double frameJ = std::max(costs.transmitJ, costs.receiveJ);
    const double shortJ = round.owedJ[place] - m_stores.GetUsableJ(place);
    const double paidJ = std::max(0.0, round.owedJ[place] - std::ceil(shortJ / frameJ) * frameJ);
    m_stores.RunOut(place, paidJ);
    round.paidBeforeJ[place] -= paidJ;
    m_wakefulness[place] = round.owedJ[place] = 0;
}

} // namespace ns3::hdr
