// SPDX-License-Identifier: GPL-2.0-only
// What the controller adds for a law that goes by a forecast.

#include "../../../base/net-harvest.h"
#include "allowance.h"
#include "controller-parts.h"

#include <algorithm>

namespace ns3::hdr
{

namespace
{

/// The allowances are worked out at each half hour. That is brought forward, but to no less than a
/// minute, so that a relay harvests at most this share of its store in between. At the start, the
/// time so far may grow by the last share.
constexpr double PLANNING_S = 1800;
constexpr double SHORTEST_PLANNING_S = 60;
constexpr double PLANNING_STORE_SHARE = 0.1;
constexpr double PLANNING_GROWTH = 0.25;

constexpr double THRESHOLDS_IN_A_WINDOW = 3;

/// See LawConstants.
constexpr double MARGIN_THRESHOLDS = 1.5;

/// Light has a pattern if some hour has less than this share of the mean. A forecast needs one day
/// to see the pattern, and another to see its error.
constexpr double DIM_HOUR_SHARE = 0.5;
constexpr double LEARNING_S = 2 * 86400;

bool
HasPattern(const SinkView& view)
{
    for (const auto& [relay, forecast] : view.harvests)
    {
        for (uint64_t hour = 0; hour < 24; ++hour)
        {
            if (forecast.GetUsualW(hour) < DIM_HOUR_SHARE * forecast.GetMeanW())
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace

void
Controller::OnHarvest(NodeIndex relay, double harvestedJ, double timeS)
{
    m_view.harvests[relay].Record(timeS, harvestedJ);
}

void
Controller::NoteHarvest(uint32_t relay, double harvestedJ, double now)
{
    const double timeS = now * m_view.parameters.periodS;
    OnHarvest(m_view.nodes[relay], harvestedJ, timeS);
    m_parts->forecastTargets[relay].NoteHarvest(harvestedJ, timeS);
}

void
Controller::PlanAllowances(const ForecastConstants& constants)
{
    const double timeS = m_view.timeS;
    if (timeS < m_nextPlanningS || m_view.nodes.empty())
    {
        return;
    }
    std::vector<double> meansW; // The positive net harvests.
    meansW.reserve(m_view.nodes.size());
    for (NodeIndex node : m_view.nodes)
    {
        const RelayHardware relay = m_view.parameters.GetHardware(node);
        const double netW =
            NetHarvestW(relay.efficiency, m_view.harvests[node].GetMeanW(), relay.drainW);
        if (netW > 0)
        {
            meansW.push_back(netW);
        }
    }
    std::sort(meansW.begin(), meansW.end());
    const double medianW = meansW.empty() ? 0 : meansW[meansW.size() / 2];
    SetWindow(ChooseWindowJ(constants, meansW.empty() ? 0 : std::sqrt(meansW[0] * medianW)));
    const double soonS =
        std::max(PLANNING_STORE_SHARE * m_view.parameters.capacityJ / medianW, SHORTEST_PLANNING_S);
    m_nextPlanningS = std::min({(std::floor(timeS / PLANNING_S) + 1) * PLANNING_S,
                                timeS + soonS,
                                timeS * (1 + PLANNING_GROWTH)});

    for (size_t i = 0; i < m_view.nodes.size(); ++i)
    {
        const RelayHardware relay = m_view.parameters.GetHardware(m_view.nodes[i]);
        const double roomJ = relay.capacityJ - 2 * m_view.marginJ;
        const double heldJ = std::min(m_parts->estimates.GetLevelsJ()[i] - m_view.marginJ, roomJ);
        const Holding holding{std::max(heldJ, 0.0), roomJ, m_view.servesDemands[i] != 0};
        m_parts->forecastTargets[i].SetAllowanceW(
            FindAllowanceW(m_view.harvests[m_view.nodes[i]], relay, holding, timeS, constants));
    }
}

// The dimmest relay must be able to move by a window, and the others should not need a decision for
// each few packets. So `typicalW` is the geometric mean of the least and the median harvest.
double
Controller::ChooseWindowJ(const ForecastConstants& constants, double typicalW) const
{
    double gap = 0;
    for (const RouteState& route : m_routes)
    {
        gap = std::max(gap, route.live ? m_routes[route.watchedAs].watch.GetGap() : 0);
    }
    const ControlParameters& parameters = m_view.parameters;
    return std::max(
        std::min(typicalW * gap * parameters.periodS, constants.windowShare * parameters.capacityJ),
        m_defaults.windowJ);
}

double
Controller::GetLearningS() const
{
    const bool learns =
        m_needs.forecast && m_view.parameters.capacityJ > 2 * m_view.marginJ && HasPattern(m_view);
    return learns ? LEARNING_S : 0;
}

// What the user has set stays.
void
Controller::SetWindow(double windowJ)
{
    ControlParameters& parameters = m_view.parameters;
    if (!parameters.keepsWindow)
    {
        parameters.windowJ = windowJ;
        parameters.thresholdJ = parameters.keepsThreshold || windowJ == m_defaults.windowJ
                                    ? m_defaults.thresholdJ
                                    : windowJ / THRESHOLDS_IN_A_WINDOW;
    }
    // A full relay must be able to lead one that is on its target by more than the threshold.
    const double windows = m_needs.targets.value_or(LawConstants()).marginWindows;
    const double swingJ = MARGIN_THRESHOLDS * parameters.thresholdJ;
    m_view.marginJ = std::min({std::max(windows * parameters.windowJ, swingJ),
                               parameters.capacityJ / 2,
                               (parameters.capacityJ - parameters.thresholdJ) / MARGIN_THRESHOLDS});
    m_headroomJ = std::max(m_view.marginJ, swingJ);
}

} // namespace ns3::hdr
