// SPDX-License-Identifier: GPL-2.0-only
// What the controller adds for a law that goes by a forecast.

#include "../../base/net-harvest.h"
#include "allowance.h"
#include "hdr-controller.h"
#include "target.h"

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

/// The prices need about a hundred windows to settle, so a window is at most this share of what
/// has been harvested.
constexpr double WINDOW_SHARE_SO_FAR = 0.01;

constexpr double THRESHOLDS_IN_A_WINDOW = 3;

/// See LawConstants.
constexpr double MARGIN_THRESHOLDS = 1.5;
constexpr double LEAST_TARGET_MARGINS = 0.8;

/// Light has a pattern if some hour has less than this share of the mean. A forecast needs one day
/// to see the pattern, and another to see its error.
constexpr double DIM_HOUR_SHARE = 0.5;
constexpr double LEARNING_S = 2 * 86400;

/// In daily light, the margins should leave most of a small store to the forecast. So the window
/// may shrink below its default, to what a relay harvests in this time, but not below this size.
constexpr double NARROW_S = 60;
constexpr double NARROWEST_PKT = 8;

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
    m_targets[relay].NoteHarvest(harvestedJ, timeS);
}

void
Controller::FollowForecasts(const ForecastConstants& constants, double spanS)
{
    PlanAllowances(constants);
    for (size_t i = 0; i < m_targets.size(); ++i)
    {
        if (IsKnown(i))
        {
            const double levelJ = m_estimates.GetLevelsJ()[i];
            m_targets[i].Follow(levelJ, m_estimates.GetGainedJ(i), m_view.marginJ, spanS);
        }
    }
}

void
Controller::PlanAllowances(const ForecastConstants& constants)
{
    const double timeS = m_view.timeS;
    if (timeS < m_nextPlanningS || m_targets.empty())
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
    SetWindow(ChooseWindowJ(constants, meansW.empty() ? 0 : meansW[0], medianW));
    const double soonS =
        std::max(PLANNING_STORE_SHARE * m_view.parameters.capacityJ / medianW, SHORTEST_PLANNING_S);
    m_nextPlanningS = std::min({(std::floor(timeS / PLANNING_S) + 1) * PLANNING_S,
                                timeS + soonS,
                                timeS * (1 + PLANNING_GROWTH)});

    for (size_t i = 0; i < m_targets.size(); ++i)
    {
        const RelayHardware relay = m_view.parameters.GetHardware(m_view.nodes[i]);
        const double roomJ = relay.capacityJ - 2 * m_view.marginJ;
        const double heldJ = std::min(m_estimates.GetLevelsJ()[i] - m_view.marginJ, roomJ);
        m_targets[i].SetAllowanceW(FindAllowanceW(m_view.harvests[m_view.nodes[i]],
                                                  relay,
                                                  std::max(heldJ, 0.0),
                                                  roomJ,
                                                  timeS,
                                                  constants));
    }
}

// The dimmest relay must be able to move by a window, and the others should not need a decision for
// each few packets. So the window goes by the geometric mean of the two harvests.
double
Controller::ChooseWindowJ(const ForecastConstants& constants, double leastW, double medianW) const
{
    const ControlParameters& parameters = m_view.parameters;
    const double typicalW = std::sqrt(leastW * medianW);
    const double wideJ =
        std::min(typicalW * std::min(constants.windowS, WINDOW_SHARE_SO_FAR * m_view.timeS),
                 constants.windowShare * parameters.capacityJ);
    if (HasPattern(m_view))
    {
        const double narrowJ = std::max(typicalW * NARROW_S, NARROWEST_PKT * parameters.packetJ);
        return std::max(wideJ, std::min(narrowJ, m_defaults.windowJ));
    }
    // In steady light it widens only as far as the reports have become rare.
    double gap = 0;
    for (const RouteState& route : m_routes)
    {
        gap = std::max(gap, route.live ? m_routes[route.watchedAs].watch.GetGap() : 0);
    }
    return std::max(std::min(wideJ, typicalW * gap * parameters.periodS / 2), m_defaults.windowJ);
}

double
Controller::GetLearningS() const
{
    const bool learns =
        m_needs.forecast && m_view.parameters.capacityJ > 2 * m_view.marginJ && HasPattern(m_view);
    return learns ? LEARNING_S : 0;
}

// What the user has set stays, and the window stays above the swing of a threshold that is set.
void
Controller::SetWindow(double windowJ)
{
    ControlParameters& parameters = m_view.parameters;
    if (!parameters.keepsWindow)
    {
        parameters.windowJ =
            parameters.keepsThreshold ? std::max(windowJ, m_defaults.windowJ) : windowJ;
        parameters.thresholdJ = parameters.keepsThreshold || windowJ == m_defaults.windowJ
                                    ? m_defaults.thresholdJ
                                    : windowJ / THRESHOLDS_IN_A_WINDOW;
    }
    const LawConstants law = m_needs.targets.value_or(LawConstants());
    const double marginJ =
        std::max(law.marginWindows * parameters.windowJ, MARGIN_THRESHOLDS * parameters.thresholdJ);
    m_view.marginJ = std::min(marginJ, parameters.capacityJ / 2);
    const double leastJ = std::min(law.leastTargetWindows * parameters.windowJ,
                                   LEAST_TARGET_MARGINS * m_view.marginJ);
    m_view.leastTargetJ = m_needs.forecast ? std::nullopt : std::optional(leastJ);
}

} // namespace ns3::hdr
