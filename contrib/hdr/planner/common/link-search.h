// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_LINK_SEARCH_H
#define HDR_PLANNER_LINK_SEARCH_H

#include "graph.h"
#include "step-counter.h"

#include "ns3/hdr-link-model.h"

#include <algorithm>
#include <functional>

namespace ns3::hdr::planner
{

/// Dijkstra's algorithm, or A*, on lossy links. Only relays pass a search on. Unlike Boost's,
/// it counts its steps, ends at a goal, and clears only the nodes that it has reached.
class LinkSearch
{
  public:
    LinkSearch(const LinkModel& links, size_t nodeCount, StepCounter& counter)
        : m_links(links),
          m_counter(counter),
          m_labels(nodeCount, UNLIMITED),
          m_before(nodeCount, NO_VERTEX),
          m_settled(nodeCount)
    {
    }

    /// Gives each node its least label, from 0 at `start`, until `isGoal(node)` ends the search.
    /// `extend(from, arc, label)` is the label after an arc, or UNLIMITED to close it.
    /// `rank(node, label)` orders the search, and must not fall along a path.
    template <typename Extend, typename IsGoal, typename Rank>
    void Run(NodeIndex start, Extend extend, IsGoal isGoal, Rank rank)
    {
        RunFrom(std::array{start}, extend, isGoal, rank);
    }

    /// The same from several starts at once.
    template <typename Starts, typename Extend, typename IsGoal, typename Rank>
    void RunFrom(const Starts& starts, Extend extend, IsGoal isGoal, Rank rank)
    {
        for (NodeIndex node : m_reached)
        {
            m_labels[node] = UNLIMITED;
            m_settled[node] = false;
        }
        m_reached.assign(starts.begin(), starts.end());
        m_queue.clear();
        for (NodeIndex start : starts)
        {
            m_labels[start] = 0;
            m_before[start] = start;
            m_queue.emplace_back(0, start);
        }
        std::make_heap(m_queue.begin(), m_queue.end(), std::greater<>());
        while (!m_queue.empty())
        {
            std::pop_heap(m_queue.begin(), m_queue.end(), std::greater<>());
            const NodeIndex from = m_queue.back().second;
            m_queue.pop_back();
            if (m_settled[from])
            {
                continue;
            }
            m_settled[from] = true;
            if (isGoal(from))
            {
                return;
            }
            if (!m_links.Forwards(from) && m_before[from] != from)
            {
                continue;
            }
            m_counter.Spend(20 + 2 * m_links.GetArcs(from).size());
            for (const Arc& arc : m_links.GetArcs(from))
            {
                const double label =
                    m_settled[arc.to] ? UNLIMITED : extend(from, arc, m_labels[from]);
                if (label < m_labels[arc.to])
                {
                    m_reached.push_back(arc.to);
                    m_labels[arc.to] = label;
                    m_before[arc.to] = from;
                    m_queue.emplace_back(rank(arc.to, label), arc.to);
                    std::push_heap(m_queue.begin(), m_queue.end(), std::greater<>());
                }
            }
        }
    }

    /// Searches from the sinks against the packets' direction. `extend(sender, arc, label)` is the
    /// sender's label, if the arc's far end has `label`.
    template <typename Extend, typename IsGoal = bool (*)(NodeIndex)>
    void RunBack(
        Extend extend,
        IsGoal isGoal = [](NodeIndex) { return false; })
    {
        const auto against = [&](NodeIndex receiver, const Arc& arc, double label) {
            return extend(arc.to, Arc{receiver, arc.back, arc.forward, arc.unseen}, label);
        };
        RunFrom(m_links.GetSinks(), against, isGoal, [](NodeIndex, double label) { return label; });
    }

    /// UNLIMITED at the nodes that the last search did not reach.
    const std::vector<double>& Labels() const
    {
        return m_labels;
    }

    /// The way from a node that was reached to the start of the search.
    Route Retrace(NodeIndex node) const
    {
        return Follow(m_before, node);
    }

  private:
    const LinkModel& m_links;
    StepCounter& m_counter;
    std::vector<double> m_labels;
    std::vector<NodeIndex> m_before;
    std::vector<uint8_t> m_settled;
    std::vector<NodeIndex> m_reached;
    std::vector<std::pair<double, NodeIndex>> m_queue;
};

} // namespace ns3::hdr::planner

#endif
