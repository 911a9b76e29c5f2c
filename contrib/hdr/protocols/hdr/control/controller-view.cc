// SPDX-License-Identifier: GPL-2.0-only
// How a controller fills in the view that its rule and its law see.

#include "controller-parts.h"

#include <algorithm>
#include <utility>

namespace ns3::hdr
{

// Returns whether a path has fallen silent, or is heard again.
bool
Controller::WatchRoutes(double now)
{
    bool changed = false;
    double firstDeadline = FOREVER;
    for (uint32_t id = 0; id < m_routes.size(); ++id)
    {
        const double deadline = m_routes[m_routes[id].watchedAs].watch.GetDeadline();
        const bool live = now <= deadline;
        firstDeadline = live ? std::min(firstDeadline, deadline) : firstDeadline;
        if (std::exchange(m_routes[id].live, live) != live)
        {
            changed = true;
            for (uint32_t relay : m_view.sources[id / 2].paths[id % 2].relays)
            {
                m_livePaths[relay] += live ? 1 : -1;
            }
        }
    }
    m_firstDeadline = firstDeadline;
    return changed;
}

// A relay that is not heard keeps its target, and counts as empty.
template <typename Target, typename Move>
inline void
Controller::MoveTargets(std::vector<Target>& targets, const Move& move)
{
    const double periodsPerS = 1 / m_view.parameters.periodS;
    for (size_t i = 0, count = targets.size(); i < count; ++i)
    {
        Target& target = targets[i];
        const bool known = IsKnown(i);
        const double levelJ = known ? m_parts->estimates.GetLevelsJ()[i] : 0;
        if (known)
        {
            move(target, i, levelJ);
        }
        const double gainW = known ? m_parts->estimates.GetGainsJ()[i] * periodsPerS : 0;
        const double incomeW = known ? target.GetIncomeW(gainW) : 0;
        m_view.surplusesJ[i] = known ? levelJ - target.GetLevelJ() : -m_view.marginJ;
        m_view.levelsJ[i] = levelJ;
        m_view.gainsW[i] = gainW;
        m_view.incomesW[i] = incomeW;
        m_view.earning[i] = incomeW > 0 && (m_parts->estimates.IsGaining(i) || target.Pays(gainW));
    }
}

void
Controller::ViewRelays(double now)
{
    m_parts->estimates.Update(now, m_loadsJ);
    m_hasNotes = false;
    const double timeS = now * m_view.parameters.periodS;
    const double spanS = timeS - std::exchange(m_view.timeS, timeS);
    if (m_needs.forecast)
    {
        PlanAllowances(*m_needs.forecast);
        MoveTargets(
            m_parts->forecastTargets,
            [&](ForecastTarget& target, size_t relay, double levelJ) {
                target.Move(levelJ, m_parts->estimates.GetGainedJ(relay), m_view.marginJ, spanS);
            });
    }
    else
    {
        MoveTargets(m_parts->heldTargets, [&](HeldTarget& target, size_t, double levelJ) {
            target.Move(levelJ, m_view.marginJ, m_headroomJ, spanS);
        });
    }
}

std::optional<double>
Controller::GetTargetJ(size_t relay) const
{
    return IsKnown(relay) ? std::optional(m_view.levelsJ[relay] - m_view.surplusesJ[relay])
                          : std::nullopt;
}

void
Controller::ViewGroups()
{
    for (size_t group = 0; group < m_groups.size(); ++group)
    {
        uint32_t tightest = m_groups[group][0];
        Least least = {m_view.levelsJ[tightest], m_view.surplusesJ[tightest]};
        for (auto relay = m_groups[group].begin() + 1; relay != m_groups[group].end(); ++relay)
        {
            tightest = m_view.surplusesJ[*relay] < least.surplusJ ? *relay : tightest;
            least = {std::min(least.levelJ, m_view.levelsJ[*relay]),
                     std::min(least.surplusJ, m_view.surplusesJ[*relay])};
        }
        m_leastOf[group] = least;
        m_view.tightest[group] = tightest;
    }
}

inline Controller::Least
Controller::FindLeast(const std::vector<uint32_t>& groups) const
{
    Least least;
    for (uint32_t group : groups)
    {
        least = {std::min(least.levelJ, m_leastOf[group].levelJ),
                 std::min(least.surplusJ, m_leastOf[group].surplusJ)};
    }
    return least;
}

void
Controller::ViewPaths()
{
    for (size_t i = 0; i < m_view.sources.size(); ++i)
    {
        SourceView& source = m_view.sources[i];
        source.commonSurplusJ = FindLeast(m_commonGroups[i]).surplusJ;
        for (size_t side = 0; side < 2; ++side)
        {
            const RouteState& route = m_routes[RouteId(i, side)];
            PathView& path = source.paths[side];
            path.silent = !route.live;
            const Least least =
                path.silent ? Least{0, -m_view.marginJ} : FindLeast(route.ownGroups);
            path.criticalJ = least.levelJ;
            path.surplusJ = least.surplusJ;
        }
        // A path with no relay of its own counts as full, and never trails the other.
        for (size_t side = 0; side < 2; ++side)
        {
            PathView& path = source.paths[side];
            const PathView& other = source.paths[1 - side];
            if (path.ownRelays.empty() && !path.silent)
            {
                const bool alike = other.ownRelays.empty();
                path.criticalJ = std::max(m_view.parameters.capacityJ, alike ? 0 : other.criticalJ);
                path.surplusJ = std::max(m_view.marginJ, alike ? 0 : other.surplusJ);
            }
        }
        if (source.senses) // It is awake at least whenever one of its reports gets through.
        {
            const PathWatch& watch = m_routes[m_routes[RouteId(i, source.active)].watchedAs].watch;
            source.deafS = watch.GetGap() > 1 ? watch.GetGap() * m_view.parameters.periodS : 0;
        }
    }
}

void
Controller::CountActive(const std::vector<uint32_t>& groups, int change)
{
    for (uint32_t group : groups)
    {
        m_activePaths[group] += change;
    }
}

void
Controller::ViewCarrying()
{
    m_view.carrying.clear();
    for (size_t group = 0; group < m_groups.size(); ++group)
    {
        if (m_activePaths[group] > 0)
        {
            m_view.carrying.push_back(m_view.tightest[group]);
        }
    }
}

} // namespace ns3::hdr
