// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/protocols/hdr/control/allowance.h"

#include "ns3/hdr-doze-schedule.h"
#include "ns3/hdr-settings.h"

#include <gtest/gtest.h>

namespace ns3::hdr
{

namespace
{

/// Has read a relay at each hour. It had `daysW[day]` in the first ten hours of each day.
HarvestForecast
Learn(const std::vector<double>& daysW)
{
    HarvestForecast forecast;
    double totalJ = 0;
    forecast.Record(0, 0);
    for (size_t hour = 0; hour < 24 * daysW.size(); ++hour)
    {
        totalJ += hour % 24 < 10 ? 3600 * daysW[hour / 24] : 0;
        forecast.Record(3600 * static_cast<double>(hour + 1), totalJ);
    }
    return forecast;
}

TEST(HarvestForecast, LearnsEachHourAndItsError)
{
    const HarvestForecast forecast = Learn({12, 18, 6});
    EXPECT_DOUBLE_EQ(forecast.GetUsualW(9), 12);
    EXPECT_EQ(forecast.GetUsualW(24 + 10), 0);
    EXPECT_DOUBLE_EQ(forecast.GetMeanW(), 5);
    EXPECT_DOUBLE_EQ(forecast.GetError(), (6 + 9) / 2.0 / 12);
    EXPECT_LT(forecast.GetClearness(), 0.6);
    EXPECT_EQ(Learn({12, 12}).GetError(), 0);
}

TEST(HarvestForecast, KeepsItsPatternThroughADayOfSilence)
{
    HarvestForecast forecast = Learn({12, 12});
    forecast.Record(3 * 86400, 3 * 12 * 36000);
    EXPECT_NEAR(forecast.GetUsualW(0), 12, 0.03);
    EXPECT_NEAR(forecast.GetUsualW(20), 0, 0.03);
}

// The light is known to be 12 W for ten hours, so the allowance is the slope of a taut string.
TEST(Allowance, IsTheMeanUnlessTheStoreWouldRunEmptyOrOverflow)
{
    const HarvestForecast forecast = Learn(std::vector<double>(6, 12));
    const auto findW = [&](double hour, double heldWh, double roomWh, double drainW = 0) {
        const RelayHardware relay{0, 0, 1, drainW};
        return FindAllowanceW(forecast, relay, {3600 * heldWh, 3600 * roomWh}, 3600 * hour, {});
    };
    EXPECT_NEAR(findW(144, 100, 200), 5, 1e-6);
    EXPECT_NEAR(findW(144, 100, 200, 1), 4, 1e-6);
    EXPECT_NEAR(findW(154, 28, 200), 28.0 / 14, 1e-6) << "at dusk, for the night";
    EXPECT_NEAR(findW(154.5, 27, 200, 0.5), 27 / 13.5 - 0.5, 1e-6);
    EXPECT_NEAR(findW(144, 0, 28), 12 - 2.8, 1e-6) << "at dawn, to be just full at dusk";
    EXPECT_EQ(findW(154, 5, 200, 1), 0) << "idling alone will empty it";
}

// The store holds 10,000 Wh, so neither bound is near. Sixty days at 12 W and sixty at 2 W, each
// for ten hours, have a mean of 70 / 24 W.
TEST(Allowance, SavesInABrightSeasonAndSpendsInADullOne)
{
    const auto findW = [](double firstW, double thenW, double heldWh) {
        std::vector<double> days(60, firstW);
        days.resize(120, thenW);
        return FindAllowanceW(Learn(days), {}, {3600 * heldWh, 3600 * 1e4}, 120 * 86400, {});
    };
    EXPECT_NEAR(findW(2, 12, 5000), 70.0 / 24, 1e-6);
    EXPECT_NEAR(findW(12, 2, 8000), 0.8 * 70 / 24, 1e-6);
    EXPECT_NEAR(findW(12, 2, 1000), 20.0 / 24, 0.01) << "no less than the recent mean";
}

// At dusk, the week's last dawn is 158 hours and six days of 120 Wh ahead.
TEST(Allowance, HoldsADemandBackOnlyAsFarAsTheStoreMustLast)
{
    const HarvestForecast forecast = Learn(std::vector<double>(6, 12));
    const Holding holding{3600 * 900, 3600 * 1e4, true};
    EXPECT_NEAR(FindAllowanceW(forecast, {}, holding, 3600 * 154, {}), (900 + 720) / 158.0, 1e-6);
    EXPECT_EQ(FindAllowanceW(forecast, {0, 0, 1, 6}, holding, 3600 * 154, {}), FOREVER)
        << "idling alone takes more than the light gives";
}

// At dusk it holds 100 Wh, and self-discharge takes 1 W. The week's last dawn is 158 hours ahead.
TEST(Allowance, LetsAStoreThatLosesEachDayLastUntilTheLastDawn)
{
    const HarvestForecast forecast = Learn(std::vector<double>(6, 12));
    const RelayHardware relay{0, 1.0 / (3600 * 100)};
    EXPECT_NEAR(FindAllowanceW(forecast, relay, {3600 * 100, 3600 * 1000}, 3600 * 154, {}),
                (100 + 6 * 120) / 158.0 - 1,
                1e-6);
}

// The reference adds up the hours of the week one by one. Nothing can overflow.
TEST(Allowance, LooksThroughADullSpellAsIfHourByHour)
{
    const HarvestForecast forecast = Learn({12, 12, 12, 12, 12, 3});
    const ForecastConstants constants{0, 0, 0};
    double levelWh = 120;
    double leastW = FOREVER;
    for (int ahead = 0; ahead < 168; ++ahead)
    {
        const double weather = (forecast.GetClearness() - 1) * std::exp(-ahead / 48.0);
        levelWh += forecast.GetUsualW(154 + ahead) * (1 + weather);
        leastW = std::min(leastW, levelWh / (ahead + 1));
    }
    ASSERT_LT(leastW, forecast.GetMeanW());
    EXPECT_NEAR(FindAllowanceW(forecast, {}, {3600 * 120, 1e9}, 3600 * 154, constants),
                leastW,
                1e-9);
}

TEST(DozeSchedule, WakesByItsClockAtNightWithinItsShare)
{
    for (double dayW : {0.002, 100.0})
    {
        DozeSchedule schedule({1, 10, 0, 1, 0, 0, 900, 1000});
        double wakings = 0;
        for (int half = 0; half < 40; ++half)
        {
            schedule.SetHarvest(43200.0 * half, half % 2 == 0 ? dayW : 0);
            wakings += half < 20 ? 0 : 43200 * schedule.GetWakefulness(43200.0 * (half + 1));
        }
        // A day's gain affords a waking for each 10 J, and wants one for each 1,000 J or each 900
        // s.
        const double dayJ = dayW * 43200;
        EXPECT_NEAR(wakings / 10 / std::min(dayJ / 10, std::max(dayJ / 1000, 96.0)), 1, 0.02)
            << dayW;
    }
}

} // namespace

} // namespace ns3::hdr
