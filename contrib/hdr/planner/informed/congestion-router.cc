// SPDX-License-Identifier: GPL-2.0-only
#include "congestion-router.h"

namespace ns3::hdr::planner
{
namespace
{

// No one setting suits all networks, so each is drawn from a range that trials found to be good.
constexpr size_t MOST_SQUARINGS = 4; ///< Penalties grow as the 2nd to the 16th power of the load.
constexpr double MOST_NOISE = 0.4;
/// What an idle relay costs, as a share of the base price. It keeps routes short, and the later
/// ones are tried while a route is long.
constexpr double IDLE_PRICES[] = {0.01, 0.1, 1};
/// The toll of a shunned relay, in packets.
constexpr double SHUNNED_PACKETS = 1000;

} // namespace

CongestionRouter::CongestionRouter(const LinkModel& links,
                                   const std::vector<double>& budgets,
                                   size_t longHops,
                                   StepCounter& counter)
    : m_links(links),
      m_budgets(budgets),
      m_longHops(longHops),
      m_counter(counter),
      m_search(links, budgets.size(), counter)
{
}

/// One search from the sink serves all the sources. `cost(sender, receiver, hop)` is added up.
template <typename Cost>
std::vector<Route>
CongestionRouter::Search(const std::vector<Vertex>& sources, const Cost& cost)
{
    std::vector<Vertex> open = sources;
    m_search.RunBack(
        [&](Vertex sender, const Arc& arc, double label) {
            const HopCost hop = m_links.Cost(sender, arc);
            const bool works = hop.arrival > 0 && (m_budgets[sender] > 0 || !m_links.Pays(sender));
            return works ? label + cost(sender, arc.to, hop) : UNLIMITED;
        },
        [&](Vertex v) {
            if (!m_links.Forwards(v))
            {
                open.erase(std::remove(open.begin(), open.end(), v), open.end());
            }
            return open.empty();
        });
    std::vector<Route> routes;
    for (Vertex source : sources)
    {
        routes.push_back(m_search.Labels()[source] < UNLIMITED ? m_search.Retrace(source)
                                                               : Route{});
    }
    return routes;
}

std::vector<Route>
CongestionRouter::FindStrong(const std::vector<Vertex>& sources)
{
    return Search(sources, [&](Vertex sender, Vertex receiver, const HopCost& hop) {
        const double strength =
            hop.arrival * hop.arrival * m_budgets[receiver == SINK ? sender : receiver];
        return 1 / (strength * strength);
    });
}

void
CongestionRouter::Reset(const std::vector<double>& prices)
{
    m_spent.assign(m_budgets.size(), 0);
    m_users.assign(m_budgets.size(), 0);
    m_prices = prices;
    // A relay without a price counts as a typical one with a price would, once it is as full.
    const double typical = std::inner_product(prices.begin(), prices.end(), prices.begin(), 0.0) /
                           std::accumulate(prices.begin(), prices.end(), 0.0);
    const double draw = m_counter.Draw();
    m_basePrice = typical * (0.4 + 3 * draw * draw);
    m_squarings = 1 + static_cast<int>(m_counter.DrawBelow(MOST_SQUARINGS));
    m_noise = MOST_NOISE * m_counter.Draw();
    m_lossWeight = 0.2 + 0.6 * m_counter.Draw();
}

void
CongestionRouter::Carry(const CostedPath& path, double flow, int sign)
{
    const double offered = sign * flow / path.packet.arrival;
    for (const auto& [relay, costJ] : path.packet.relaysJ)
    {
        m_spent[relay] += offered * costJ;
    }
    for (Vertex relay : RelaysOf(path.nodes))
    {
        m_users[relay] += sign;
    }
    m_counter.Spend(path.packet.relaysJ.size() / 4);
}

/// Its slope is 1 at the load 1, beyond which it grows only as a square.
double
CongestionRouter::Penalty(double load) const
{
    double power = std::min(load, 1.0);
    for (int i = 0; i < m_squarings; ++i)
    {
        power *= power;
    }
    const double exponent = 1 << m_squarings;
    const double over = std::max(load - 1, 0.0);
    return power / exponent + over + (exponent - 1) / 2 * over * over;
}

void
CongestionRouter::SetTolls(double flow, double idlePrice)
{
    m_tolls.assign(m_budgets.size(), {});
    m_counter.Spend(3 * m_budgets.size());
    for (Vertex v = 0; v < m_budgets.size(); ++v)
    {
        if (!m_links.Pays(v) || m_budgets[v] <= 0)
        {
            continue;
        }
        const FrameCosts& costs = m_links.GetCosts(v);
        const double load = std::max(Load(v), 0.0);
        const double price = m_prices[v] + m_basePrice;
        const auto slope = [&](double more) {
            return price * (Penalty(load + more) - Penalty(load)) / more;
        };
        const double noise = 1 + m_noise * (2 * m_counter.Draw() - 1);
        const double more = flow * (costs.transmitJ + costs.receiveJ) / m_budgets[v];
        Tolls& tolls = m_tolls[v];
        tolls.carrying =
            noise * noise * (idlePrice * m_basePrice + slope(more + 1e-6)) / m_budgets[v];
        if (!IsUsed(v))
        {
            tolls.joining = price * Penalty(load) / flow;
            continue;
        }
        tolls.hearing = slope(0.01) / m_budgets[v];
        for (const Arc& arc : m_links.GetArcs(v))
        {
            m_tolls[arc.to].disturbing += tolls.hearing;
        }
    }
}

std::vector<Route>
CongestionRouter::Find(const std::vector<Vertex>& sources,
                       double flow,
                       double rate,
                       const std::vector<Vertex>& shunned)
{
    const double worth = 1 / rate; // Of a packet, to the sum of logs.
    const auto cost = [&](Vertex sender, Vertex receiver, const HopCost& hop) {
        const Tolls& from = m_tolls[sender];
        const Tolls& to = m_tolls[receiver];
        return from.joining + hop.senderJ * from.carrying + hop.receiverJ * to.carrying +
               hop.overhearerJ * std::max(from.disturbing - to.hearing, 0.0) +
               m_lossWeight * worth * (1 / hop.arrival - 1);
    };
    std::vector<Route> routes(sources.size());
    for (double idlePrice : IDLE_PRICES)
    {
        SetTolls(flow, idlePrice);
        for (Vertex relay : shunned)
        {
            m_tolls[relay].joining += SHUNNED_PACKETS * worth;
        }
        const std::vector<Route> found = Search(sources, cost);
        for (size_t i = 0; i < routes.size(); ++i)
        {
            routes[i] = routes[i].empty() || IsLong(routes[i]) ? found[i] : routes[i];
        }
        if (std::none_of(routes.begin(), routes.end(), [&](auto& r) { return IsLong(r); }))
        {
            break;
        }
    }
    return routes;
}

} // namespace ns3::hdr::planner
