// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/protocols/hdr/control/target.h"

#include <gtest/gtest.h>

namespace ns3::hdr
{

namespace
{

/// Where the target of a store of 10,000 with a margin of 100 lies, after these levels.
double
FindHeldAfter(double initialJ, const std::vector<double>& levelsJ, double headroomJ = 100)
{
    HeldTarget target({10000, 0, 1, 0, initialJ});
    for (double levelJ : levelsJ)
    {
        target.Move(levelJ, 100, headroomJ, 1);
    }
    return target.GetLevelJ();
}

TEST(HeldTarget, IsTheStartingChargeButLeavesTheMargins)
{
    EXPECT_EQ(FindHeldAfter(5000, {9000, 4900}), 5000);
    EXPECT_EQ(FindHeldAfter(10000, {10000}), 9900);
    EXPECT_EQ(FindHeldAfter(10000, {10000}, 600), 9400);
    EXPECT_EQ(FindHeldAfter(0, {0, 3000}), 100);
    EXPECT_EQ(FindHeldAfter(HUGE_VAL, {4000, 9000}), 4000) << "the charge is not known";
}

TEST(HeldTarget, FollowsEachLossBeyondTheMarginAndNeverRises)
{
    EXPECT_EQ(FindHeldAfter(5000, {4500, 3900}), 4000);
    EXPECT_EQ(FindHeldAfter(5000, {3900, 4000, 2900, 6000}), 3000);
    EXPECT_EQ(FindHeldAfter(2000, {900, 0}), 100);
}

TEST(HeldTarget, SinksAsTheStoreWouldDischargeItself)
{
    HeldTarget target({10000, 0.01, 1, 0, 5100});
    target.Move(5100, 100, 100, 100);
    EXPECT_DOUBLE_EQ(target.GetLevelJ(), 100 + 5000 * std::exp(-1));
    EXPECT_DOUBLE_EQ(target.GetIncomeW(0), 50 * std::exp(-1));
}

// In 10 s the relay harvests 100 at an efficiency of 0.8, idles away 10, and is allowed 30.
TEST(ForecastTarget, RisesByTheNetHarvestAndFallsByTheAllowance)
{
    ForecastTarget target({10000, 0, 0.8, 1});
    target.SetAllowanceW(3);
    target.Move(5000, 0, 100, 0);
    target.NoteHarvest(100, 10);
    target.Move(5010, 0, 100, 10);
    EXPECT_DOUBLE_EQ(target.GetLevelJ(), 5040);
    EXPECT_EQ(target.GetIncomeW(7), 3);
}

TEST(ForecastTarget, StaysWithinAMarginOfTheLevelAndAMarginAboveEmpty)
{
    ForecastTarget target({10000});
    target.SetAllowanceW(HUGE_VAL);
    for (double spanS : {0, 0, 1})
    {
        target.Move(5000, 0, 100, spanS);
    }
    EXPECT_EQ(target.GetLevelJ(), 4900);
    target.Move(150, 0, 100, 1);
    EXPECT_EQ(target.GetLevelJ(), 100);
    EXPECT_EQ(target.GetIncomeW(7), 7) << "it then spends what comes in";
}

} // namespace

} // namespace ns3::hdr
