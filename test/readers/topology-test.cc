// SPDX-License-Identifier: GPL-2.0-only
#include "support.h"

#include "ns3/hdr-geometry.h"
#include "ns3/hdr-topology.h"

#include <cmath>
#include <random>

namespace ns3::hdr::test
{
namespace
{

using Pairs = std::vector<std::pair<NodeIndex, NodeIndex>>;

Pairs
PairsOf(const std::vector<Link>& links)
{
    Pairs pairs;
    for (const Link& link : links)
    {
        pairs.emplace_back(link.a, link.b);
    }
    return pairs;
}

TEST(Geometry, AgreesWithTryingEveryPair)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 60; ++trial)
    {
        // Whole coordinates make the comparison exact, with many distances equal to the range.
        const auto draw = [&](int size) { return static_cast<int>(random() % size) - size / 2.0; };
        const double range = 1 + trial % 7;
        std::vector<Position> at(random() % 200);
        for (Position& position : at)
        {
            position = {draw(30), draw(trial % 5 == 0 ? 2 : 30), trial % 2 == 0 ? 0 : draw(12)};
        }
        at.push_back({1e9, -1e9, 0});
        Pairs expected;
        for (NodeIndex a = 0; a < at.size(); ++a)
        {
            for (NodeIndex b = a + 1; b < at.size(); ++b)
            {
                const Position d{at[a].x - at[b].x, at[a].y - at[b].y, at[a].z - at[b].z};
                if (d.x * d.x + d.y * d.y + d.z * d.z <= range * range)
                {
                    expected.emplace_back(a, b);
                }
            }
        }
        ASSERT_EQ(PairsOf(LinksWithinRange(at, range)), expected) << "trial " << trial;
    }
}

TEST(Geometry, RoundingLosesNoLinkOfAGrid)
{
    for (double spacing : {0.1, 0.7, 1.1, 33.3})
    {
        EXPECT_EQ(MakeGrid(30, 40, spacing, spacing).links.size(), 30U * 39 + 29 * 40);
        EXPECT_EQ(MakeGrid(30, 40, spacing, spacing * std::sqrt(2)).links.size(),
                  30U * 39 + 29 * 40 + 2 * 29 * 39);
        EXPECT_TRUE(MakeGrid(30, 40, spacing, spacing * (1 - 1e-7)).links.empty());
    }
    EXPECT_EQ(
        LinksWithinRange({{5000000.1, 0, 0}, {5000000.2, 0, 0}, {5000000.3, 0, 0}}, 0.1).size(),
        2U);
}

TEST(Geometry, Limits)
{
    const auto error = [](const std::vector<Position>& at, double range) {
        return ErrorOf([&] { LinksWithinRange(at, range); });
    };
    EXPECT_TRUE(Says(error(std::vector<Position>(6400), 1), "limit of 20,000,000 links"));
    EXPECT_TRUE(Says(error(std::vector<Position>(MAX_NODES + 1), 1), "limit of 1,000,000 nodes"));
    EXPECT_TRUE(Says(error({{NAN, 0, 0}}, 1), "coordinate"));
    EXPECT_TRUE(Says(error({}, 0), "range"));
    EXPECT_TRUE(
        Says(ErrorOf([] { MakeGrid(size_t{1} << 32, size_t{1} << 32, 1, 1); }), "1,000,000"));
}

TEST(RandomField, FollowsTheStandardGenerator)
{
    // The C++ standard gives the 10,000th output of mt19937_64 for its default seed.
    const Network field = MakeRandomField(5000, 1, 1, 0.02, 5489);
    EXPECT_EQ(field.positions.back().y, std::ldexp(9981545732273789042ULL >> 11, -53));
    // Two points of the unit square lie within r with chance pi r^2 - 8 r^3 / 3 + r^4 / 2.
    const double r = 0.02;
    const double expected =
        5000.0 * 4999 / 2 * (M_PI * r * r - 8 * r * r * r / 3 + r * r * r * r / 2);
    EXPECT_NEAR(field.links.size(), expected, 0.03 * expected);
}

TEST(Roles, ByRuleOnAGrid)
{
    Network grid = MakeGrid(5, 5, 0.1, 0.1);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sourceRule = Roles::SourceRule::FARTHEST;
    roles.sourceCount = 4;
    AssignRoles(grid, roles);
    EXPECT_EQ(grid.sink, 12U);
    EXPECT_EQ(grid.sources, (std::vector<NodeIndex>{0, 4, 20, 24}));
    roles.sinkRule = Roles::SinkRule::CORNER;
    roles.sourceCount = 1;
    AssignRoles(grid, roles);
    EXPECT_EQ(grid.sink, 0U);
    EXPECT_EQ(grid.sources, std::vector<NodeIndex>{24});
    roles.sourceCount = 23;
    EXPECT_TRUE(Says(ErrorOf([&] { AssignRoles(grid, roles); }), "of the 23 sources"));
}

TEST(Roles, RandomSourcesHaveAPathOfRelaysEvenInSparseFields)
{
    for (uint64_t seed = 1; seed <= 50; ++seed)
    {
        Network field = MakeRandomField(150, 100, 100, 11, seed);
        Roles roles;
        roles.sinkRule = Roles::SinkRule::CENTRE;
        roles.sourceCount = 5;
        roles.seed = seed;
        ASSERT_EQ(ErrorOf([&] { AssignRoles(field, roles); }), "(no error)") << seed;
        const auto neighbours = ListNeighbours(field.names.size(), field.links)[field.sink];
        ASSERT_EQ(field.sources.size(), 5U);
        for (NodeIndex source : field.sources)
        {
            EXPECT_EQ(std::count(neighbours.begin(), neighbours.end(), source), 0) << seed;
        }
    }
}

} // namespace
} // namespace ns3::hdr::test
