// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SHARES_H
#define HDR_SHARES_H

#include "../../../planner/ceilings/path-program.h"
#include "../../../testbed/books/tally.h"

#include "ns3/hdr-controller.h"

namespace ns3::hdr
{

/// The end of one of an adaptive run's plans.
struct PlanChange
{
    double timeS = 0;
    Plan earlier;
    std::vector<double> spendableJ; ///< Of each relay's BudgetMeter then, in order of node.
};

/// What a run of HDR was.
struct RunFacts
{
    const Plan& plan;
    ControlSettings settings;
    ControlParameters control;
    const LinkModel& fullLinks; ///< With costs that the ceilings leave out.
    const std::vector<PlanChange>& planChanges;
    double learningS = 0; ///< See Controller::GetLearningS.
    Needs needs;          ///< Of the law.
    double marginJ = 0;
    double mainsFrames = 0; ///< In each round: the broadcast's, and the reports of mains sources.
};

/// The part of the measured time in which one plan was in use.
struct PlanSpan
{
    const Plan& plan;
    double share = 0; ///< Of the measured time.
    EnergyBudget budget;
};

/// In order of time. There is at least one.
std::vector<PlanSpan> SplitByPlan(const RunFacts& run, const Summary& summary);

/// What the doubts are judged by.
struct Yardsticks
{
    Ceiling attainable; ///< With the prices of the last plan.
    Ceiling afterIdling;
    Ceiling withoutDirect;                  ///< The attainable rates if no direct source sent.
    std::vector<planner::CostedPath> paths; ///< Of the last plan, with every cost.
    double meanShare = 1; ///< The geometric mean of the throughputs over afterIdling.
};

/// Fills in the ceilings on the paths, the shares of them, and the stages down from the limit.
Yardsticks AddCeilings(Summary& summary, const RunFacts& run, const std::vector<PlanSpan>& spans);

} // namespace ns3::hdr

#endif
