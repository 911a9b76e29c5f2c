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

Survey::Survey(const LinkModel& links,
               std::vector<double> burden,
               size_t mostNodes,
               std::optional<LinkSet> suspects)
    : m_links(&links),
      m_burden(std::move(burden)),
      m_mostNodes(mostNodes),
      m_targets(m_burden.size()),
      m_errands(m_burden.size()),
      m_suspects(std::move(suspects))
{
    for (NodeIndex sink : links.GetSinks())
    {
        m_targets[sink] = {0, sink, 1, 0, true};
        Reach(sink);
    }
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
        std::vector<NodeIndex> walk = FindWalk(relay);
        if (target.tries++ == 0 || target.tries <= CountTries(*m_links, walk))
        {
            Send(std::move(walk), errands);
            m_waiting.push_back(relay);
        }
        else if (m_suspects)
        {
            TryOtherLinks(relay);
        }
    }
    if (errands.empty() && !m_waiting.empty())
    {
        return TakeErrands(count);
    }
    if (errands.empty() && m_suspects)
    {
        StartProbes();
        TakeProbes(count, errands);
    }
    return errands;
}

void
Survey::OnAnswer(const std::vector<NodeIndex>& walk)
{
    const auto isAnswered = [&walk](const Probe& probe) { return probe.walk == walk; };
    m_probes.erase(std::remove_if(m_probes.begin(), m_probes.end(), isAnswered), m_probes.end());
    Target& target = m_targets[walk.back()];
    if (target.tries > 0 && !std::exchange(target.answered, true))
    {
        if (m_suspects) // A shorter walk may have been found meanwhile, but only this one is sure.
        {
            target.parent = walk.end()[-2];
            target.nodes = m_targets[target.parent].nodes + 1;
        }
        Reach(walk.back());
    }
}

LinkSet
Survey::ListDown() const
{
    const auto isAlive = [this](NodeIndex node) {
        return m_targets[node].answered || !m_links->Pays(node);
    };
    LinkSet down;
    std::copy_if(m_failed.begin(), m_failed.end(), std::inserter(down, down.end()), [&](auto link) {
        return isAlive(link.first) && isAlive(link.second);
    });
    return down;
}

void
Survey::Reach(NodeIndex from)
{
    for (const Arc& arc : m_links->GetArcs(from))
    {
        Reach(from, arc);
    }
}

void
Survey::Reach(NodeIndex from, const Arc& arc)
{
    const Target& parent = m_targets[from];
    Target& target = m_targets[arc.to];
    if (!m_links->Forwards(arc.to) || target.answered || parent.nodes >= m_mostNodes ||
        m_failed.count(std::minmax(from, arc.to)) > 0)
    {
        return;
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

void
Survey::TryOtherLinks(NodeIndex relay)
{
    m_failed.insert(std::minmax(relay, m_targets[relay].parent));
    m_targets[relay] = {};
    for (const Arc& arc : m_links->GetArcs(relay))
    {
        if (m_targets[arc.to].answered)
        {
            Reach(arc.to, m_links->GetArc(arc.to, relay));
        }
    }
}

std::vector<NodeIndex>
Survey::FindWalk(NodeIndex node) const
{
    std::vector<NodeIndex> walk(m_targets[node].nodes);
    for (auto place = walk.rbegin(); place != walk.rend(); ++place)
    {
        *place = std::exchange(node, m_targets[node].parent);
    }
    return walk;
}

// A link is tried from its end with the shorter walk, which then cannot hold the other end.
void
Survey::StartProbes()
{
    const auto countNodes = [this](NodeIndex node) {
        return m_targets[node].answered ? m_targets[node].nodes : UINT32_MAX;
    };
    for (const auto& link : std::exchange(*m_suspects, {}))
    {
        const bool firstIsNear = countNodes(link.first) <= countNodes(link.second);
        const auto [near, far] = firstIsNear ? link : std::pair(link.second, link.first);
        const bool answered = m_targets[far].answered;
        const bool isOpen = answered ? m_targets[far].parent != near : !m_links->Forwards(far);
        if (isOpen && countNodes(near) < m_mostNodes && m_failed.count(link) == 0)
        {
            std::vector<NodeIndex> walk = FindWalk(near);
            walk.push_back(far);
            m_probes.push_back({walk, CountTries(*m_links, walk)});
        }
    }
}

void
Survey::TakeProbes(size_t count, std::vector<Errand>& errands)
{
    for (Probe& probe : std::exchange(m_probes, {}))
    {
        if (probe.tries == 0)
        {
            m_failed.insert(std::minmax(probe.walk.back(), probe.walk.end()[-2]));
            continue;
        }
        if (errands.size() < count)
        {
            --probe.tries;
            Send(probe.walk, errands);
        }
        m_probes.push_back(std::move(probe));
    }
}

void
Survey::Send(std::vector<NodeIndex> walk, std::vector<Errand>& errands)
{
    for (size_t place = 1; place < walk.size(); ++place)
    {
        ++m_errands[walk[place]];
    }
    errands.push_back({Errand::Kind::ASK, std::move(walk)});
}

} // namespace ns3::hdr
