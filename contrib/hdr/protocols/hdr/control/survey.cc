// SPDX-License-Identifier: GPL-2.0-only
#include "survey.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

/// The chance of giving up on a walk that works, unless that takes more than MOST_TRIES.
constexpr double FALSE_ALARM = 1e-3;
constexpr double MOST_TRIES = 100;

/// Collisions are in no link's ratio, so no walk is trusted more than this.
constexpr double BEST_CHANCE = 0.9;

/// The length of a hop is the log of its odds of failing, and this for each unit of burden.
constexpr double BURDEN_LENGTH = 0.02;

double
GetRoundTripChance(const LinkModel& links, const Arc& arc)
{
    const uint32_t retries = links.GetRules().retries;
    return CostHop(arc, {}, retries).arrival *
           CostHop({arc.to, arc.back, arc.forward}, {}, retries).arrival;
}

} // namespace

uint32_t
CountTries(const LinkModel& links, const std::vector<NodeIndex>& walk)
{
    double chance = BEST_CHANCE;
    for (size_t hop = 1; hop < walk.size(); ++hop)
    {
        chance *= GetRoundTripChance(links, links.GetArc(walk[hop - 1], walk[hop]));
    }
    return static_cast<uint32_t>(
        std::min(std::ceil(std::log(FALSE_ALARM) / std::log1p(-chance - 1e-12)), MOST_TRIES));
}

Survey::Survey(const LinkModel& links, NodeIndex sink, std::vector<double> burden, size_t mostNodes)
    : m_links(&links),
      m_sink(sink),
      m_burden(std::move(burden)),
      m_mostNodes(mostNodes),
      m_targets(m_burden.size()),
      m_errands(m_burden.size())
{
    m_targets[sink].length = 0;
    Reach(sink);
}

std::vector<Errand>
Survey::TakeErrands(size_t count)
{
    std::vector<Errand> errands;
    for (size_t left = m_waiting.size(); left > 0 && errands.size() < count; --left)
    {
        const NodeIndex relay = m_waiting.front();
        m_waiting.pop_front();
        Target& target = m_targets[relay];
        if (target.answered)
        {
            continue;
        }
        Errand errand;
        errand.walk.assign(target.nodes, m_sink);
        for (NodeIndex node = relay; node != m_sink; node = m_targets[node].parent)
        {
            errand.walk[m_targets[node].nodes - 1] = node;
        }
        if (target.tries++ == 0 || target.tries <= CountTries(*m_links, errand.walk))
        {
            for (size_t place = 1; place < errand.walk.size(); ++place)
            {
                ++m_errands[errand.walk[place]];
            }
            errands.push_back(std::move(errand));
            m_waiting.push_back(relay);
        }
    }
    return errands;
}

void
Survey::OnAnswer(NodeIndex relay)
{
    if (m_targets[relay].tries > 0 && !std::exchange(m_targets[relay].answered, true))
    {
        Reach(relay);
    }
}

void
Survey::Reach(NodeIndex from)
{
    const Target& parent = m_targets[from];
    for (const Arc& arc : m_links->GetArcs(from))
    {
        Target& target = m_targets[arc.to];
        if (!m_links->Forwards(arc.to) || target.answered || parent.nodes >= m_mostNodes)
        {
            continue;
        }
        const double length = parent.length + BURDEN_LENGTH * m_burden[from] -
                              std::log(GetRoundTripChance(*m_links, arc));
        if (length < target.length)
        {
            if (target.length == HUGE_VAL)
            {
                m_waiting.push_back(arc.to);
            }
            target = {length, from, parent.nodes + 1};
        }
    }
}

} // namespace ns3::hdr
