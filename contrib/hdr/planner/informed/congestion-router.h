// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_CONGESTION_ROUTER_H
#define HDR_PLANNER_CONGESTION_ROUTER_H

#include "../ceilings/path-program.h"
#include "../common/link-search.h"

namespace ns3::hdr::planner
{

/// Proposes routes beside the traffic that it is told of. A relay whose budget is used to the share
/// u has a penalty that grows as a power of u, and a route costs what it adds to those penalties by
/// carrying and by being overheard, and what it loses. All is in the planner's numbering.
class CongestionRouter
{
  public:
    CongestionRouter(const LinkModel& links,
                     const std::vector<double>& budgets,
                     size_t longHops,
                     StepCounter& counter);

    /// For each source, a route through strong relays and good links. Empty if it has no usable
    /// one.
    std::vector<Route> FindStrong(const std::vector<Vertex>& sources);

    /// Forgets the traffic, and draws new penalties in proportion to the relays' prices.
    void Reset(const std::vector<double>& prices);

    /// Adds a path and its delivered flow, or takes them away if `sign` is -1.
    void Carry(const CostedPath& path, double flow, int sign);

    /// The share of the relay's budget that the traffic takes.
    double Load(Vertex relay) const
    {
        return m_spent[relay] / m_budgets[relay];
    }

    /// Whether a path crosses the relay.
    bool IsUsed(Vertex relay) const
    {
        return m_users[relay] > 0;
    }

    /// Such a route is proposed only if it is much cheaper than a short one.
    bool IsLong(const Route& route) const
    {
        return route.size() > m_longHops;
    }

    /// For each source, a cheap route for about `flow` of its `rate`, with as few of the `shunned`
    /// relays as can be. Empty if it has none.
    std::vector<Route> Find(const std::vector<Vertex>& sources,
                            double flow,
                            double rate,
                            const std::vector<Vertex>& shunned = {});

  private:
    /// What a packet costs at one node.
    struct Tolls
    {
        double joining = 0;    ///< For having to keep one more relay alive.
        double carrying = 0;   ///< For each joule.
        double hearing = 0;    ///< For each joule.
        double disturbing = 0; ///< The sum of the neighbours' `hearing`.
    };

    double Penalty(double load) const;
    void SetTolls(double flow, double idlePrice);
    template <typename Cost>
    std::vector<Route> Search(const std::vector<Vertex>& sources, const Cost& cost);

    const LinkModel& m_links;
    const std::vector<double>& m_budgets;
    size_t m_longHops;
    StepCounter& m_counter;
    LinkSearch m_search;
    std::vector<double> m_spent;
    std::vector<int> m_users;
    std::vector<Tolls> m_tolls;
    // Drawn by Reset.
    std::vector<double> m_prices;
    double m_basePrice = 0;
    int m_squarings = 0;
    double m_noise = 0;
    double m_lossWeight = 0;
};

} // namespace ns3::hdr::planner

#endif
