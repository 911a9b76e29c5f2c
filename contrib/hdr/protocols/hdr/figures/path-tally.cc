// SPDX-License-Identifier: GPL-2.0-only
#include "path-tally.h"

#include "evidence.h"

namespace ns3::hdr
{

void
PathTally::StartMeasuring(std::vector<Restraint> restraints)
{
    std::fill(m_delivered.begin(), m_delivered.end(), 0);
    m_restraintsAtStart = std::move(restraints);
}

RunResult
PathTally::Complete(Summary summary, const RunFacts& run, std::vector<Restraint> restraints) const
{
    RunResult& result = summary.result;
    for (size_t route = 0; route < m_delivered.size(); ++route)
    {
        result.sources[route / 2].pathThroughputPps[route % 2] = summary.ToPps(m_delivered[route]);
    }
    for (const PlanChange& change : run.planChanges)
    {
        result.replanTimesS.push_back(change.timeS);
    }
    if (run.plan.adaptive)
    {
        result.finalPlan = run.plan;
    }
    for (size_t i = 0; i < m_restraintsAtStart.size(); ++i)
    {
        for (auto count : {&Restraint::sent,
                           &Restraint::atMaxRate,
                           &Restraint::atCeiling,
                           &Restraint::throttled,
                           &Restraint::coarsely,
                           &Restraint::idly,
                           &Restraint::hastened})
        {
            restraints[i].*count -= m_restraintsAtStart[i].*count;
        }
    }
    // The engines leave out those of these frames that can have no effect.
    result.controlPps +=
        run.mainsFrames * (1 / run.control.periodS + summary.ToPps(1) * restraints[0].hastened);
    const std::vector<PlanSpan> spans = SplitByPlan(run, summary);
    const Yardsticks yardsticks = AddCeilings(summary, run, spans);
    const Evidence evidence{run, summary, spans, yardsticks, restraints};
    AddDoubts(evidence);
    AddNotes(evidence);
    WordRemarks(result, Reader::OF_SCENARIO);
    return std::move(result);
}

std::vector<NodeIndex>
ListUsableRelays(const Network& network, const Plan& plan)
{
    return plan.adaptive ? ListRelays(network) : RelaysOnPaths(plan);
}

Sample
TakeSample(double timeS, const SinkView& view, const Tally& tally)
{
    Sample sample;
    sample.timeS = timeS;
    for (size_t source = 0; source < view.sources.size(); ++source)
    {
        sample.ratesPps.push_back(view.sources[source].ratePps);
        sample.activePath.push_back(view.sources[source].active);
        sample.delivered.push_back(tally[source].packets.delivered);
    }
    return sample;
}

} // namespace ns3::hdr
