// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TEST_BRUTE_FORCE_H
#define HDR_TEST_BRUTE_FORCE_H

#include "ns3/hdr-plan.h"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <optional>
#include <utility>

// The optimum by trying every choice of paths. It shares no code with the planner.

namespace ns3::hdr::test
{

using Vector = std::vector<double>;
using Relays = std::bitset<64>;

constexpr double TINY = 1e-9;

/// The simplex method with Bland's rule, on rows a·x <= b with b >= 0, each given as a then b.
/// Maximises each goal in turn without giving up on the ones before.
inline Vector
Simplex(std::vector<Vector> rows, const std::vector<Vector>& goals)
{
    const size_t count = rows.size();
    const size_t unknowns = rows[0].size() - 1;
    const size_t width = unknowns + count;
    std::vector<size_t> basis;
    for (size_t i = 0; i < count; ++i)
    {
        rows[i].insert(rows[i].end() - 1, count, 0);
        basis.push_back(unknowns + i);
        rows[i][basis[i]] = 1;
    }
    for (const Vector& goal : goals)
    {
        rows.emplace_back(goal).resize(width + 1);
    }
    const auto improves = [&](size_t column) {
        const auto goal =
            std::find_if(rows.begin() + static_cast<ptrdiff_t>(count),
                         rows.end(),
                         [&](const Vector& row) { return std::abs(row[column]) > TINY; });
        return goal != rows.end() && (*goal)[column] > 0;
    };
    for (size_t column = 0; column < width;)
    {
        if (!improves(column))
        {
            ++column;
            continue;
        }
        size_t pivot = count;
        double least = INFINITY;
        for (size_t i = 0; i < count; ++i)
        {
            const double ratio =
                rows[i][column] > TINY ? rows[i][width] / rows[i][column] : INFINITY;
            if (ratio < least - TINY || (ratio < least + TINY && basis[i] < basis[pivot]))
            {
                pivot = i;
                least = ratio;
            }
        }
        const Vector chosen = rows.at(pivot);
        for (size_t i = 0; i < rows.size(); ++i)
        {
            const double factor = (rows[i][column] - (i == pivot)) / chosen[column];
            for (size_t j = 0; j <= width && factor != 0; ++j)
            {
                rows[i][j] -= factor * chosen[j];
            }
        }
        basis[pivot] = std::exchange(column, 0);
    }
    Vector values(width);
    for (size_t i = 0; i < count; ++i)
    {
        values[basis[i]] = rows[i][width];
    }
    return values;
}

struct Optimum
{
    double total = -1;
    double fairness = 0;
    Vector rates; ///< From the least up.

    bool operator<(const Optimum& other) const
    {
        const auto less = [](double a, double b) { return a < b - 1e-7; };
        const auto merits = [](const Optimum& optimum) {
            Vector all = optimum.rates;
            all.insert(all.begin(), {optimum.total, optimum.fairness});
            return all;
        };
        const Vector mine = merits(*this);
        const Vector theirs = merits(other);
        return std::lexicographical_compare(mine.begin(),
                                            mine.end(),
                                            theirs.begin(),
                                            theirs.end(),
                                            less);
    }
};

/// The best rates on two paths for each source. The unknowns are the paths' flows, the greatest
/// rate, and for each j the sum of the j least rates.
inline Optimum
BestOn(const std::vector<Relays>& paths, const Vector& capacities)
{
    const size_t sources = paths.size() / 2;
    const size_t greatest = paths.size();
    const Vector zero(greatest + sources + 2);
    std::vector<Vector> rows;
    for (size_t node = 0; node < capacities.size(); ++node)
    {
        Vector& row = rows.emplace_back(zero);
        std::transform(paths.begin(), paths.end(), row.begin(), [&](const Relays& path) {
            return path[node];
        });
        row.back() = capacities[node];
    }
    for (size_t subset = 1; subset < size_t{1} << sources; ++subset)
    {
        Vector row = zero;
        for (size_t path = 0; path < paths.size(); ++path)
        {
            row[path] = Relays(subset).test(path / 2) ? -1 : 0;
        }
        rows.emplace_back(row)[greatest + Relays(subset).count()] = 1;
        if (Relays(subset).count() == 1)
        {
            std::transform(row.begin(), row.end(), row.begin(), std::negate<>());
            rows.emplace_back(row)[greatest] = -1;
        }
    }
    std::vector<Vector> goals(sources + 2, zero);
    goals[0][greatest + sources] = 1;
    goals[1][greatest + 1] = 1;
    for (size_t j = 1; j <= sources; ++j)
    {
        goals[j + 1][greatest + j] = 1;
    }
    for (double fairness = 0;;)
    {
        goals[1][greatest] = -fairness;
        const Vector values = Simplex(rows, goals);
        Optimum optimum{values[greatest + sources], 0, {}};
        for (size_t source = 0; source < sources; ++source)
        {
            optimum.rates.push_back(values[2 * source] + values[2 * source + 1]);
        }
        std::sort(optimum.rates.begin(), optimum.rates.end());
        optimum.fairness = optimum.total > 0 ? optimum.rates.front() / optimum.rates.back() : 1;
        if (optimum.fairness < fairness + TINY)
        {
            return optimum;
        }
        fairness = optimum.fairness;
    }
}

/// The relays of each path from `node` on. A path that has a shortcut is left out, since the
/// shortcut needs only some of its relays.
inline void
ListPaths(const std::vector<std::vector<NodeIndex>>& neighbours,
          NodeIndex sink,
          NodeIndex node,
          Relays taken,
          Relays barred,
          std::vector<Relays>& paths)
{
    Relays passed = barred;
    for (NodeIndex next : neighbours[node])
    {
        passed[next] = true;
    }
    if (passed[sink])
    {
        paths.push_back(taken);
        return;
    }
    for (NodeIndex next : neighbours[node])
    {
        if (!barred[next])
        {
            ListPaths(neighbours, sink, next, Relays(taken).set(next), passed, paths);
        }
    }
}

/// Nothing if there are more than `limit` choices. No source may be direct.
inline std::optional<Optimum>
BruteForce(const Network& network, size_t limit, Vector capacities = {}, size_t pathCount = 2)
{
    capacities.resize(network.names.size(), 1);
    Relays sources;
    for (NodeIndex source : network.sources)
    {
        sources[source] = true;
    }
    const auto neighbours = ListNeighbours(network.names.size(), network.links);
    std::vector<std::vector<Relays>> choices{{}};
    for (NodeIndex source : network.sources)
    {
        std::vector<Relays> paths;
        ListPaths(neighbours, network.sink, source, {}, sources, paths);
        std::vector<std::array<Relays, 2>> pairs;
        for (size_t i = 0; i < paths.size(); ++i)
        {
            const bool twice = pathCount == 1 || paths.size() == 1;
            for (size_t j = twice ? i : 0; j < (twice ? i + 1 : i); ++j)
            {
                pairs.push_back({paths[i], paths[j]});
            }
        }
        if (choices.size() * pairs.size() > limit)
        {
            return std::nullopt;
        }
        for (const std::vector<Relays>& choice : std::exchange(choices, {}))
        {
            for (const auto& pair : pairs)
            {
                auto& longer = choices.emplace_back(choice);
                longer.insert(longer.end(), pair.begin(), pair.end());
            }
        }
    }
    Optimum best;
    for (const std::vector<Relays>& choice : choices)
    {
        best = std::max(best, BestOn(choice, capacities));
    }
    return best;
}

} // namespace ns3::hdr::test

#endif
