// SPDX-License-Identifier: GPL-2.0-only
#include "slot-reports.h"

#include <utility>

namespace ns3::hdr
{

SlotReports::SlotReports(const ResolvedRun& run,
                         const SinkView& view,
                         double reportLoss,
                         Dice& dice)
    : m_retries(run.links.GetRules().retries),
      m_sink(1 - reportLoss, dice)
{
    for (NodeIndex node : view.nodes)
    {
        m_reporters.push_back({&run.radios[node]->GetEnergySource()->GetStore(),
                               &run.radios[node]->GetDozeSchedule()});
    }
    for (uint32_t route = 0; route < 2 * view.sources.size(); ++route)
    {
        const Route& nodes = run.plan.sources[route / 2].paths[route % 2].nodes;
        const std::vector<uint32_t>& relays = view.sources[route / 2].paths[route % 2].relays;
        std::vector<Hop>& hops = m_hopsOf.emplace_back();
        for (size_t i = 0; !relays.empty() && i <= relays.size(); ++i)
        {
            hops.push_back({{run.links.GetArc(nodes[i], nodes[i + 1]), m_retries, dice},
                            CostReport(run.costs, i),
                            i < relays.size() ? &m_reporters[relays[i]] : nullptr});
        }
        if (!hops.empty())
        {
            m_firsts.push_back(hops[0].receiver);
        }
    }
}

double
SlotReports::AdvanceTo(double timeS)
{
    double untilS = FOREVER;
    for (const Reporter& relay : m_reporters)
    {
        relay.store->AdvanceTo(timeS);
        untilS = std::min(untilS, relay.store->GetSupply().untilS);
    }
    return untilS;
}

// Each relay is asked once whether it is awake, and pays once for all the reports that it passes.
void
SlotReports::Gather(double period, double timeS, Controller& controller)
{
    const double rank = DozeSchedule::GetRank(period);
    for (m_report.route = 0; m_report.route < m_hopsOf.size(); ++m_report.route)
    {
        if (Pass(m_hopsOf[m_report.route], rank, timeS) && m_sink.Pass(1) > 0)
        {
            controller.OnReport(m_report, period);
        }
    }
    for (Reporter* relay : m_asked)
    {
        relay->store->Spend(std::exchange(relay->owedJ, 0), &EnergyLedger::controlJ);
    }
    m_asked.clear();
}

inline bool
SlotReports::Pass(std::vector<Hop>& hops, double rank, double timeS)
{
    m_report.levelsJ.clear();
    double wakefulness = FOREVER;
    Reporter* sender = nullptr;
    for (Hop& hop : hops)
    {
        Reporter* receiver = hop.receiver;
        if (receiver && receiver->askedAtS != timeS)
        {
            const Store& store = *receiver->store;
            const bool works = store.IsOn() && !store.GetSupply().failed;
            receiver->askedAtS = timeS;
            receiver->wakefulness = works ? receiver->doze->GetWakefulness(timeS) : 0;
            receiver->usableJ = store.GetUsableJ();
            m_asked.push_back(receiver);
        }
        const Crossing crossing =
            !receiver || rank < receiver->wakefulness ? hop.link.Cross(1) : hop.link.Miss();
        if (sender)
        {
            const auto [sendingJ, acksJ] = crossing.GetSenderJ(hop.costs);
            sender->owedJ += sendingJ + acksJ;
            if (sender->owedJ > sender->usableJ)
            {
                return false;
            }
        }
        if (crossing.arrived == 0)
        {
            return false;
        }
        if (receiver)
        {
            const auto [receivingJ, acksJ] = crossing.GetReceiverJ(hop.costs, m_retries);
            receiver->owedJ += receivingJ + acksJ;
            m_report.levelsJ.push_back(receiver->usableJ - receiver->owedJ);
            wakefulness = std::min(wakefulness, receiver->wakefulness);
        }
        sender = receiver;
    }
    m_report.dozeOrder = DozeSchedule::GetOrderFor(wakefulness);
    return !hops.empty();
}

double
SlotReports::FindNextWaking(double period, double timeS) const
{
    double wakefulness = 0;
    for (size_t i = 0; wakefulness < 1 && i < m_firsts.size(); ++i)
    {
        wakefulness = std::max(wakefulness, m_firsts[i]->doze->GetWakefulness(timeS));
    }
    return wakefulness > 0 ? DozeSchedule::FindNextWaking(period, wakefulness) : FOREVER;
}

} // namespace ns3::hdr
