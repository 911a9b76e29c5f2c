// SPDX-License-Identifier: GPL-2.0-only
#include "trace-fixture.h"

#include <ctime>
#include <random>

// Rows out of order, rows of one time, and summer time. All files are synthetic.

namespace ns3::hdr::test
{
namespace
{

using Rows = std::vector<std::string>;

std::string
WriteStamp(time_t time)
{
    std::string text(40, ' ');
    text.resize(std::strftime(text.data(), text.size(), "%F %T", std::gmtime(&time)));
    return text;
}

/// Readings that differ from row to row, stamped in Unix time or by a clock.
Rows
Log(time_t from, time_t to, time_t step, const std::function<std::string(time_t)>& stamp)
{
    Rows rows;
    for (time_t time = from; time < to; time += step)
    {
        rows.push_back(stamp(time) + "," + std::to_string(time / step % 97));
    }
    return rows;
}

std::string
WriteUnix(time_t time)
{
    return std::to_string(time);
}

TEST_F(TraceReader, RowsInAnyOrderGiveTheSameTrace)
{
    std::mt19937 random(1);
    for (int trial = 0; trial < 60; ++trial)
    {
        Rows rows = Log(1600000000, 1600000000 + 600 * (30 + trial), 600, WriteUnix);
        const std::string inOrder = Read("time,GHI\n" + Lines(rows));
        const auto cut = rows.begin() + 1 + random() % 28;
        if (trial % 3 == 0)
        {
            std::shuffle(rows.begin(), rows.end(), random);
        }
        else if (trial % 3 == 1) // Two exports, each with its newest row first.
        {
            std::reverse(rows.begin(), cut + 1);
            std::reverse(cut + 1, rows.end());
        }
        else // The later export first, and both with one row.
        {
            const std::string shared = *cut;
            std::rotate(rows.begin(), cut, rows.end());
            rows.push_back(shared);
        }
        ASSERT_EQ(Read("time,GHI\n" + Lines(rows)), inOrder) << trial;
        EXPECT_TRUE(Says(m_warnings, "all were sorted by time")) << trial;
    }
}

TEST_F(TraceReader, ReadingsOfOneTimeAreAveraged)
{
    for (const char* text : {"time,GHI\n0,0\n0,0\n0,3\n3600,1\n3600,3\n7200,3\n",
                             "time,GHI\n7200,3\n3600,3\n3600,1\n0,1\n",
                             "time,GHI\n0,2\n0,-5\n3600,2\n3600,-9999\n7200,NaN\n7200,3\n",
                             "time,GHI\n0,1\n3600,1\n7200,3\n3600,3\n"})
    {
        EXPECT_EQ(Read(text), HOURLY) << text;
        EXPECT_TRUE(Says(m_warnings, "with an earlier one of the same time")) << text;
    }
    EXPECT_EQ(Read("time,temp,GHI\n0,20,0\n0,21,2\n3600,20,1\n3600,21,3\n7200,20,3\n"), HOURLY);
    m_options.columns = {"a", "b"};
    EXPECT_EQ(Read("time,a,b\n0,1,0\n0,1,0\n3600,1,0\n3600,1,2\n7200,1,2\n"), HOURLY);
}

TEST_F(TraceReader, RowsThatHaveNoSureOrderAreRefused)
{
    for (const auto& [text, expected] : std::vector<Case>{
             {"time,GHI\n0,1\n60,2\n120,3\n0,5\n60,6\n120,7\n", "sun:5: the time runs back"},
             {"millis,GHI\n10,1\n70,2\n130,3\n190,4\n12,5\n72,6\n132,7\n192,8\n", "runs back"},
             {"time,GHI\n2024-05-01 10:00,1\n2024-05-01 10:01,2\n2000-01-01 00:00,3\n", "sun:4:"},
             {"time,GHI\n2024-05-01 12:00,1\n2024-05-01 12:30,2\n2024-05-01 1:00,3\n", "runs back"},
             {"time,GHI\n00:10,1\n00:00,2\n23:50,3\n23:40,4\n", "runs back"},
             {"date,GHI\n2024-05-01,0\n2024-05-01,500\n2024-05-02,0\n", "sun:3: the time repeats"},
             {"time,H (Wh/m2)\n0,1\n0,2\n60,1\n", "sun:3: the time repeats that of line 2"},
             {"time,nr,GHI\n0,1,50\n0,2,51\n60,1,52\n60,2,50\n", "2 sensors by \"nr\""},
         })
    {
        EXPECT_TRUE(Says(Read(text), expected)) << text;
    }
}

TEST_F(TraceReader, ALocalClockGivesTheSameTraceAsUnixTime)
{
    struct Zone
    {
        time_t start; ///< Of summer time in 2021, or for Sydney in 2020, in Unix time.
        time_t end;
        time_t offset;
    };

    for (const Zone zone : {Zone{1615705200, 1636264800, -5 * 3600}, // New York
                            Zone{1616893200, 1635642000, 3600},      // Berlin
                            Zone{1616893200, 1635642000, 0},         // London
                            Zone{1601740800, 1617465600, 10 * 3600}})
    {
        const auto local = [&](time_t time) {
            return WriteStamp(time + zone.offset +
                              (time >= zone.start && time < zone.end ? 3600 : 0));
        };
        for (const time_t step : {60, 900, 1800, 3600})
        {
            const time_t from = (step == 3600 ? zone.start : zone.end) - 10800;
            const std::string truth =
                Read("time,GHI\n" + Lines(Log(from, zone.end + 10800, step, WriteUnix)));
            Rows rows = Log(from, zone.end + 10800, step, local);
            EXPECT_TRUE(Read("time,GHI\n" + Lines(rows)) == truth) << zone.offset << " " << step;
            EXPECT_TRUE(Says(m_warnings, "summer time ends here"));
            std::reverse(rows.begin(), rows.end());
            EXPECT_TRUE(Read("time,GHI\n" + Lines(rows)) == truth) << zone.offset << " " << step;
        }
    }
}

TEST_F(TraceReader, SummerTimeEndsOnlyOnItsNightAndOnALocalClock)
{
    const auto read = [&](const std::string& day, const std::string& zone) {
        return ReadAt("when",
                      {day + " 01:00" + zone,
                       day + " 02:00" + zone,
                       day + " 02:00" + zone + ",2\n" + day + " 03:00" + zone});
    };
    EXPECT_EQ(read("2021-10-31", ""), "0=1 3600=2 7200=2 10800=3 to 14400");
    EXPECT_EQ(read("2021-10-31", "Z"), HOURLY);
    EXPECT_EQ(read("2021-10-30", ""), HOURLY);
    EXPECT_EQ(read("2021-10-17", ""), HOURLY);
}

TEST_F(TraceReader, SensorsStayInStepWhenSummerTimeEnds)
{
    m_options.maxGapIsStated = true;
    m_options.sensor = "late";
    EXPECT_EQ(Read("time,sensor,GHI\n2021-10-31 02:00,a,1\n2021-10-31 02:30,a,2\n"
                   "2021-10-31 02:00,a,3\n2021-10-31 02:30,a,4\n"
                   "2021-10-31 03:00,late,5\n2021-10-31 03:30,late,6\n"),
              "0=0 7200=5 9000=6 to 10800");
}

TEST_F(TraceReader, TheLastDayOfALeapYearIsNotDark)
{
    const std::string head = "year,yday,dayl (s),srad (W/m^2)\n";
    EXPECT_EQ(
        Read(head + "2020,364,43200,100\n2020,365,43200,200\n2021,1,43200,300\n2021,2,43200,100\n"),
        "0=50 86400=100 172800=100 259200=150 345600=50 to 432000");
    EXPECT_TRUE(Says(m_warnings, "sun:3: 31 December 2020 is absent"));
    EXPECT_EQ(
        Read(head + "2021,363,43200,100\n2021,364,43200,200\n2022,1,43200,300\n2022,2,43200,100\n"),
        "0=50 86400=100 172800=0 259200=150 345600=50 to 432000")
        << "any other day is a gap";
}

} // namespace
} // namespace ns3::hdr::test
