// SPDX-License-Identifier: GPL-2.0-only
#include "trace-fixture.h"

#include <ctime>
#include <random>
#include <set>

namespace ns3::hdr::test
{
namespace
{

using namespace std::string_literals;

TEST_F(TraceReader, EveryFormOfTime)
{
    for (const auto& [heading, times] :
         std::vector<std::pair<std::string, std::vector<std::string>>>{
             {"time", {"0", "3600", "7200"}},
             {"t (min)", {"30", "90", "150"}},
             {"hour", {"0", "1", "2"}},
             {"time_ms", {"1700000000000", "1700003600000", "1700007200000"}},
             {"timestamp", {"1700000000.25", "1700003600.25", "1700007200.25"}},
             {"when", {"2024-02-28T23:00:00Z", "2024-02-29T00:00:00Z", "2024-02-29T01:00:00.000Z"}},
             {"when",
              {"2024-03-31 01:00+01:00", "2024-03-31 03:00+02:00", "2024-03-31 07:30+0530"}},
             {"when", {"2023-12-31 23:00", "2024-01-01", "2024-01-01 1:00"}},
             {"time(UTC)", {"20181231:2300", "20190101:0000", "20190101:0100"}},
             {"start", {"201812312300", "201901010000", "201901010100"}},
             {"when", {"31.12.2018 23:00", "1.1.2019 0:00", "1.1.2019 1:00"}},
             {"when", {"10/14/2018 11:00 AM", "10/14/2018 12:00\u00a0PM", "10/14/2018 1:00 PM"}},
             {"when", {"1-Feb-2018 23:00", "\"Feb 2, 2018 00:00\"", "2 February 2018 01:00"}},
             {"Date (DD/MM/YYYY),Time",
              {"01/02/2018,23:00", "01/02/2018,24:00", "02/02/2018,01:00"}},
             {"MST,DATE (MM/DD/YYYY)",
              {"23:00,01/02/2018", "00:00,01/03/2018", "01:00,01/03/2018"}},
             {"date,hour", {"2018-01-01,23", "2018-01-01,24", "2018-01-02,1"}},
             {"clock", {"23:00:00", "00:00:00", "01:00:00"}},
             {"Year,Month,Day,Hour,Minute", {"2020,12,31,23,30", "2021,1,1,0,30", "2021,1,1,1,30"}},
             {"HR,DY,MO,YEAR", {"23,30,6,2020", "0,1,7,2020", "1,1,7,2020"}},
             {"year,doy,hour", {"2020,366,23", "2021,1,0", "2021,1,1"}},
             {"year,yday,hour", {"2020,366,23", "2021,1,0", "2021,1,1"}},
             {"Year,DOY,MST", {"2021,200,2330", "2021,201,30", "2021,201,130"}},
             {"doy,hour", {"200,900", "200,1000", "200,1100"}},
             {"date,time", {"2021-07-19,0900", "2021-07-19,1000", "2021-07-19,1100"}},
             {"Time (HHMM)", {"2300", "0", "100"}},
             {"Hour_Minute", {"915", "1015", "1115"}},
             {"period",
              {"2023-05-02T11:00/2023-05-02T12:00",
               "2023-05-02T12:00/PT1H",
               "2023-05-02T13:00Z/2023-05-02T14:00Z"}},
             {"_start,_time",
              {"2024-03-04T08:00Z,2024-03-04T08:00Z",
               "2024-03-04T08:00Z,2024-03-04T09:00Z",
               "2024-03-04T08:00Z,2024-03-04T10:00Z"}},
             {"date,time_min", {"2024-03-04,0", "2024-03-04,60", "2024-03-04,120"}},
             {"sec,year,month,day,hour,min,sec",
              {"0,2011,3,4,8,0,0", "3600,2011,3,4,9,0,0", "7200,2011,3,4,10,0,0"}},
             {"# time", {"0", "3600", "7200"}},
             {"day,hour", {"0,23", "1,0", "1,1"}},
         })
    {
        EXPECT_EQ(ReadAt(heading, times), HOURLY) << heading << " " << times[0];
        EXPECT_EQ(m_warnings, "") << heading << " " << times[0];
    }
    EXPECT_EQ(Read("G (W/m2),time\n3,7200\n2,3600\n1,0\n"), HOURLY);
    EXPECT_EQ(Read("time GHI\n2018-01-01 00:00 1\n2018-01-01 01:00 2\n2018-01-01 02:00 3\n"),
              HOURLY);
    EXPECT_EQ(Read("0 1\n3600 2\n7200 3\n"), HOURLY);
    EXPECT_TRUE(Says(m_warnings, "column 2 has no unit"));
}

TEST_F(TraceReader, TypicalYearsJoinTheirMonths)
{
    for (const std::vector<std::string>& times : std::vector<std::vector<std::string>>{
             {"1988-01-31 23:00", "1988-01-31 24:00", "1996-02-01 01:00"},
             {"1996-02-28 23:00", "1996-02-28 24:00", "1990-03-01 01:00"},
             {"1996-02-28 23:00", "1996-02-29 00:00", "1990-03-01 01:00"},
             {"1996-02-29 22:00", "1996-02-29 23:00", "1990-03-01 00:00"},
             {"2007-02-28 23:00", "2008-03-01 00:00", "2008-03-01 01:00"},
             {"2007-12-31 23:00", "1999-01-01 00:00", "1999-01-01 01:00"},
         })
    {
        EXPECT_EQ(ReadAt("when", times), HOURLY) << times[1];
    }
    EXPECT_EQ(ReadAt("when", {"2020-02-28 23:00", "2020-03-01 00:00", "2020-03-01 01:00"}), HOURLY);
    EXPECT_TRUE(Says(m_warnings, "sun:3: 29 February is absent"));
    m_options.maxGapIsStated = true;
    EXPECT_EQ(ReadAt("when", {"2018-06-01 09:00", "2018-06-01 10:00", "2019-06-01 11:00"}),
              "0=1 3600=2 31543200=3 to 31546800")
        << "a pause of a year is not a typical year";
}

TEST_F(TraceReader, AmbiguousTimesAreRefusedUntilStated)
{
    const std::vector<std::string> dates = {"01/02/2024", "01/03/2024", "01/04/2024"};
    EXPECT_TRUE(Says(ReadAt("date", dates), "sun:2: the order of day and month in \"01/02/2024\""));
    m_options.dateOrder = "mdy";
    EXPECT_EQ(ReadAt("date", dates), "0=1 86400=2 172800=3 to 259200");
    m_options.dateOrder = "dmy";
    EXPECT_EQ(ReadAt("date", dates), "0=1 2505600=2 5184000=3 to 7689600");
    EXPECT_TRUE(Says(ReadAt("date", {"1/11/2024", "1/12/2024", "1/13/2024"}), "sun:4:"));

    const std::vector<std::string> serials = {"45000", "45000.0416666667", "45000.0833333333"};
    EXPECT_TRUE(Says(ReadAt("time", serials), "a spreadsheet's days; set time_unit"));
    EXPECT_TRUE(Says(ReadAt("time", {"1.7e12", "1.8e12", "1.9e12"}), "too large for seconds"));
    m_options.timeUnit = "d";
    EXPECT_EQ(ReadAt("time", serials), HOURLY);
}

TEST_F(TraceReader, ColumnsByNameOrNumber)
{
    const std::string text = "Site,7\nLatitude,45\nzeit,GHI (W/m^2),GHI source,DNI (W/m^2)\n"
                             "0,1,7,9\n3600,2,7,9\n7200,3,7,9\n\nGHI: global irradiance (W/m2)\n";
    m_options.column = "ghi";
    EXPECT_TRUE(Says(Read(text), "no column is known to hold the time"));
    m_options.time = {"Zeit"};
    for (const char* column : {"GHI (W/m^2)", "ghi", "GHI [W/m²]", "2"})
    {
        m_options.column = column;
        EXPECT_EQ(Read(text), HOURLY) << column;
    }
    m_options.column = "GIH (W/m^2)";
    EXPECT_TRUE(Says(Read(text), "is not a column; the table has \"GHI (W/m^2)\""));
    m_options.column = "";
    EXPECT_TRUE(Says(Read(text), "may be in \"GHI (W/m^2)\", \"DNI (W/m^2)\"; choose with column"));
    m_options.time = {"1", "2", "3", "4"};
    EXPECT_EQ(Read("1999,1,1,23,1\n1999,1,1,24,2\n1999,1,2,1,3\n"), HOURLY);
}

TEST_F(TraceReader, FixedStep)
{
    m_options.stepS = 3600;
    EXPECT_EQ(Read("1\n2\n3\n"), HOURLY);
    EXPECT_EQ(Read("GHI\n1\n2,0\n3\n"), HOURLY);
    EXPECT_EQ(Read("GHI\n1\n\n2\n3\n"), HOURLY);
    EXPECT_TRUE(Says(m_warnings, "sun:4: an empty row above takes no time"));
    m_options.maxGapIsStated = true;
    EXPECT_EQ(Read("GHI\nNaN\n#N/A\n3\n"), "0=0 7200=3 to 10800");
    EXPECT_TRUE(Says(Read("1,5\n2,5\n3,5\n"), "may be in column 1, column 2"));
}

TEST_F(TraceReader, Units)
{
    const auto read = [&](const std::string& heading) {
        return Read("time," + heading + "\n0,600\n1,-7.5\n");
    };
    EXPECT_EQ(read("G [W m-2]"), "0=600 1=0 to 2");
    EXPECT_EQ(read("G(h)"), "0=600 1=0 to 2");
    EXPECT_EQ(read("E (µW/cm²)"), "0=6 1=0 to 2");
    EXPECT_EQ(read("E (\xB5W/cm\xB2)"), "0=6 1=0 to 2");
    EXPECT_EQ(read("power_mW"), "0=0.6 1=0 to 2 W");
    EXPECT_EQ(Read("\"TOA5\",\"x\"\ntime,Solar\ns,uW/cm^2\n,Avg\n0,600\n1,0\n"), "0=6 1=0 to 2");
    EXPECT_TRUE(Says(read("POWER (MW)"), "is in \"MW\""));
    EXPECT_TRUE(Says(read("Sum (0.1 MJ/m2)"), "is in \"0.1 MJ/m2\""));
    EXPECT_TRUE(Says(read("Lux meter (V)"), "is in \"V\""));
    EXPECT_EQ(read("Gb(i)"), "0=600 1=0 to 2");
    for (const char* heading : {"light_uw_cm2", "irr_uW_per_cm2", "E uWcm2", "E (uW/cm2) north"})
    {
        EXPECT_EQ(read(heading), "0=6 1=0 to 2") << heading;
    }
    EXPECT_TRUE(Says(read("Lux"), "set lux_per_w_m2"));
    m_options.luxPerWm2 = 120;
    for (const char* heading :
         {"Light (lx)", "\"Intensity, Lux (LGR S/N: 1, SEN S/N: 1)\"", "lux_desk", "illuminance"})
    {
        EXPECT_EQ(read(heading), "0=5 1=0 to 2") << heading;
    }
    m_options.unit = "uW";
    EXPECT_EQ(read("value"), "0=0.0006 1=0 to 2 W");
    EXPECT_EQ(read("P (mW)"), "0=0.0006 1=0 to 2 W");
    EXPECT_TRUE(Says(m_warnings, "as unit says"));
}

TEST_F(TraceReader, EnergyIsSpreadOverItsStep)
{
    const auto read = [&](const std::string& unit, int stepS, const std::string& value) {
        return Read("time,H (" + unit + ")\n0," + value + "\n" + std::to_string(stepS) + ",0\n");
    };
    EXPECT_EQ(read("Wh/m2", 60, "10"), "0=600 60=0 to 120");
    EXPECT_EQ(read("J/cm²", 600, "36"), "0=600 600=0 to 1200");
    EXPECT_EQ(read("kJ m-2", 3600, "360"), "0=100 3600=0 to 7200");
    for (const char* unit : {"kWh/m2/day", "kW-hr/m^2/day", "kWh m-2 d-1", "kWh/m*m"})
    {
        EXPECT_EQ(read(unit, 86400, "4.8"), "0=200 86400=0 to 172800") << unit;
    }
    EXPECT_EQ(read("MJ/m2", 86400, "17.28"), "0=200 86400=0 to 172800");
    EXPECT_EQ(
        Read("date,H (kWh/m2)\n2023-01-01,74.4\n2023-02-01,67.2\n2023-03-01,74.4\n2023-04-01,0\n"),
        "0=100 2678400=100 5097600=100 7776000=0 to 10454400");
    EXPECT_EQ(
        Read(
            "period,H "
            "(Wh/m2)\n2023-05-02T11:00/2023-05-02T11:01,10\n2023-05-02T12:00/2023-05-02T12:01,5\n"),
        "0=600 3600=300 to 7200");
    EXPECT_TRUE(Says(read("kWh/m2", 60, "3"), "brighter than the sun"));
    EXPECT_TRUE(Says(Read("time,H (Wh/m2)\n0,1\n60,1\n600,1\n"), "unevenly spaced"));
    std::string total = "hour,H (Wh/m2)\n";
    for (int hour = 0; hour < 30; ++hour)
    {
        total += std::to_string(hour) + "," + std::to_string(hour) + "\n";
    }
    EXPECT_TRUE(Says(Read(total), "running total"));
    EXPECT_TRUE(Says(Read("date,GHI\n2022-03-01,4.8\n2022-03-02,6\n"), "more likely a sum"));
    EXPECT_EQ(Read("date,GHI\n2022-03-01,200\n2022-03-02,25\n"), "0=200 86400=25 to 172800");
    m_options.unit = "mJ";
    EXPECT_EQ(Read("time,E\n0,6\n60,0\n"), "0=0.0001 60=0 to 120 W");
}

TEST_F(TraceReader, AUnitAboveOrBelowTheTableIsUsedOrRefused)
{
    const std::string table = "time,GHI\n0,10\n60,0\n";
    for (const std::string& text : {
             "# 1. Clear sky GHI. At best (W/m2)\n# 2. GHI. Energy on a level surface (Wh/m2)\n# " +
                 table,
             "-BEGIN HEADER-\nGHI     Sunlight (W-hr/m^2)\n-END HEADER-\n" + table,
             "# Up to 1400 W/m2\n# All values in Wh m-2\n" + table,
             table + "\nGHI: global irradiation (Wh/m2)\n",
             "Q = Radiation (in Wh/m2); see the manual\nU = Damp (%)\ntime,U,Q\n0,9,10\n60,9,0\n"s,
             "# Unit: Wh/m2\n0 10\n60 0\n"s,
             "time,value,unit\n0,10,Wh/m2\n60,0,Wh/m2\n"s,
         })
    {
        EXPECT_EQ(Read(text), "0=600 60=0 to 120") << text;
    }
    for (const char* note :
         {"# GHI (umol/m2/s)\n", "# GHI in 0.1 MJ/m2\n", "# W/m2 or Wh/m2\n", "# Lux logger\n"})
    {
        EXPECT_TRUE(Says(Read(note + table), "by line 1; choose another column, or set unit"))
            << note;
    }
    m_options.text.skipLines = 2;
    EXPECT_EQ(Read("GHI (Wh/m2)\n7,7\n" + table), "0=600 60=0 to 120");
}

TEST_F(TraceReader, HoursAndMinutesInOneNumber)
{
    const std::string halfHours = "0=1 1800=2 3600=3 to 5400";
    EXPECT_EQ(ReadAt("time", {"900", "930", "1000"}), halfHours);
    EXPECT_TRUE(Says(m_warnings, "was read as hours and minutes"));
    EXPECT_EQ(ReadAt("time (s)", {"900", "930", "1000"}), "0=1 30=2 100=3 to 130");
    EXPECT_EQ(ReadAt("time", {"0", "50", "100"}).substr(0, 8), "0=1 50=2");
    EXPECT_EQ(ReadAt("time", {"900", "1000", "1100"}), "0=1 100=2 200=3 to 300");
    EXPECT_TRUE(Says(m_warnings, "may be hours and minutes"));
    m_options.timeUnit = "hhmm";
    EXPECT_EQ(ReadAt("time", {"900", "1000", "1100"}), HOURLY);
    EXPECT_TRUE(
        Says(ReadAt("time", {"900", "960", "1100"}), "sun:3: \"960\" is not a time of day"));
    m_options = {};
    m_options.time = {"1", "2", "3"};
    EXPECT_EQ(Read("2021,200,900,1\n2021,200,930,2\n2021,200,1000,3\n"), halfHours);
}

TEST_F(TraceReader, HeadersThatAreShortOrAbsent)
{
    EXPECT_EQ(Read("\"date\",\"GHI\"\n\"140\",\"2020-05-06 10:00\",1\n\"141\",\"2020-05-06 "
                   "11:00\",2\n\"142\",\"2020-05-06 12:00\",3\n"),
              HOURLY);
    EXPECT_EQ(Read("date,GHI\n1,2020-05-06 10:00,1\n2,2020-05-06 11:00,2\n3,2020-05-06 12:00,3\n"),
              HOURLY);
    EXPECT_EQ(Read("Shelf 7\ndate,GHI,\n1,2020-05-06 10:00,1,\n2,2020-05-06 11:00,2,\n3,2020-05-06 "
                   "12:00,3,\n"),
              HOURLY);
    EXPECT_EQ(Read("#,Date Time,GHI,End Of File\n1,2020-05-06 10:00,1,\n2,2020-05-06 "
                   "11:00,2,\n3,2020-05-06 12:00,3,\n"),
              HOURLY);
    const auto row = [](const std::string& start, const std::string& light) {
        return start + ",60,?9?9E0,5.0,1.0,70,100000,400,1400,280," + light +
               ",10,90,0,0,0,0,180\n";
    };
    EXPECT_EQ(Read("LOCATION,Nowhere,-,XXX\nCOMMENTS 1,in Wh/m2\nDATA PERIODS,1,1,Data,Monday, 1/ "
                   "1,12/31\n" +
                   row("1999,1,31,23", "1") + row("1999,1,31,24", "2") + row("2005,2,1,1", "3")),
              HOURLY);
    EXPECT_EQ(m_warnings, "");
}

TEST_F(TraceReader, PandasGivesTheTimesNoHeading)
{
    EXPECT_EQ(Read(",power_uW\n2021-06-01 09:00,6\n2021-06-01 10:00,0\n"),
              "0=6e-06 3600=0 to 7200 W");
    EXPECT_EQ(Read(",GHI\n0,1\n3600,2\n7200,3\n"), HOURLY);
    EXPECT_TRUE(Says(Read(",GHI\n0,1\n1,2\n2,3\n"), "no column is known to hold the time"));
    EXPECT_TRUE(Says(Read("   power_uW\n2021-06-01 09:00   6\n2021-06-01 10:00   0\n"),
                     "may be in \"uW\" by line 1"));
}

TEST_F(TraceReader, TheTimeOfAnEventIsNotThatOfTheRow)
{
    const std::string daily = "0=1 86400=2 172800=3 to 259200";
    for (const char* heading : {"time,sunrise (iso8601)", "date,Sonnenaufgang", "Tag,sunrise_time"})
    {
        EXPECT_EQ(ReadAt(heading,
                         {"2021-03-01,2021-03-01T06:50",
                          "2021-03-02,2021-03-02T06:48",
                          "2021-03-03,2021-03-03T06:45"}),
                  daily)
            << heading;
    }
    EXPECT_EQ(
        ReadAt("time of max,date", {"13:10,2021-03-01", "11:00,2021-03-02", "15:20,2021-03-03"}),
        daily);
    EXPECT_EQ(ReadAt("date,when",
                     {"2021-03-01,2021-03-01T06:00",
                      "2021-03-01,2021-03-01T07:00",
                      "2021-03-01,2021-03-01T08:00"}),
              HOURLY);
    m_options.time = {"1", "2"};
    EXPECT_EQ(ReadAt("Jahr,Tag", {"2021,120", "2021,121", "2021,122"}), daily);
}

TEST_F(TraceReader, RowsThatWereLoggedAgainAreDropped)
{
    for (const char* text : {"time,GHI\n0,1\n0,1\n3600,2\n7200,3\n",
                             "time,GHI\n7200,3\n7200,3\n3600,2\n0,1\n",
                             "time,GHI\n0,1\n3600,2\n0,1\n3600,2\n7200,3\n",
                             "id,time,GHI\n1,0,1\n2,3600,2\n2,3600,2\n3,7200,3\n"})
    {
        EXPECT_EQ(Read(text), HOURLY) << text;
        EXPECT_TRUE(Says(m_warnings, "the time and the reading of an earlier one")) << text;
    }
}

TEST_F(TraceReader, CellsMayHaveUnits)
{
    m_options.luxPerWm2 = 300;
    for (const char* text :
         {"time,desk\n0,300 lux\n3600,0.6 klux\n7200,900lx\n",
          "time;air;desk\n0 s;21 °C;0,3klx\n1 h;22 °C;600 lx\n2 h;21 °C;0,9 klx\n",
          "time,desk (W/m2)\n0,100 µW/cm²\n3600,2\n7200,0.3 mW/cm2\n"})
    {
        EXPECT_EQ(Read(text), HOURLY) << text;
    }
    EXPECT_TRUE(Says(Read("time,desk\n0,300 lux\n60,2 mW\n"), "sun:3: \"2 mW\""));
    EXPECT_TRUE(Says(Read("time,desk\n08:00,21 °C\n09:00,22 °C\n"), "is in \"°C\" by its cells"));
}

TEST_F(TraceReader, DaymetsMeanIsOverTheDaylightAlone)
{
    const std::string daily = "0=150 86400=100 to 172800";
    EXPECT_EQ(Read("year,yday,dayl (s),srad (W/m^2)\n2021,80,43200,300\n2021,81,21600,400\n"),
              daily);
    EXPECT_EQ(
        Read("Day,Sun,,\nyear,yday,dayl (s),srad (W/m^2)\n2021,80,12 h,300\n2021,81,21600 s,400\n"),
        daily);
    EXPECT_EQ(Read("year yday srad daylen\n      (W m-2) (h)\n2021 80 300 12\n2021 81 400 6\n"),
              daily);
    EXPECT_EQ(Read("year,yday,dayl (s),srad (MJ/m2)\n2021,80,43200,12.96\n2021,81,21600,8.64\n"),
              daily);
    EXPECT_EQ(Read("time,dayl (s),srad (W/m2)\n8:00,9,1\n9:00,9,2\n10:00,9,3\n"), HOURLY);
    EXPECT_TRUE(Says(Read("Daymet 4.0\nyear,yday,srad (W/m^2)\n2021,80,300\n2021,81,400\n"),
                     "column dayl"));
}

TEST_F(TraceReader, Tmy3HasHundredsOfLux)
{
    m_options.column = "GH illum";
    m_options.luxPerWm2 = 100;
    EXPECT_EQ(Read("time,GHI (W/m^2),GH illum (lx)\n0,1,1\n3600,2,2\n7200,3,3\n"), HOURLY);
    EXPECT_EQ(Read("time,GHI (W/m^2),GH illum (lx)\n0,1,100\n3600,2,200\n7200,3,300\n"), HOURLY);
    m_options.column = "desk"; // A desk may well have a hundredth of the daylight.
    EXPECT_EQ(Read("time,GHI (W/m^2),desk (lx)\n0,90,100\n3600,190,200\n7200,290,300\n"), HOURLY);
}

TEST_F(TraceReader, APartOfTheLightIsTakenOnlyByNameAndPartsAreAdded)
{
    const std::string text = "time,dhi,direct (mW/cm2)\n0,1,-0.1\n3600,1,0.1\n7200,0,0.3\n";
    for (const char* parts :
         {"dhi,dirhi", "DiffuseRadiation (W/m2),other", "DNI,other", "glob,longwave (W/m2)"})
    {
        EXPECT_TRUE(Says(Read("time,"s + parts + "\n0,1,2\n60,1,2\n"), "is not all of the light"))
            << parts;
    }
    m_options.columns = {"dhi", "direct"};
    EXPECT_EQ(Read(text), HOURLY);
    EXPECT_EQ(Read(text + "10800,9,-9999\n"), "0=1 3600=2 7200=3 to 14400");
    EXPECT_TRUE(Says(Read("time,dhi,direct (mW)\n0,1,1\n60,1,1\n"), "cannot be added"));
    m_options.sensor = "b";
    EXPECT_EQ(Read("time,site,dhi,direct\n0,a,9,9\n0,b,1,0\n3600,b,1,1\n7200,b,1,2\n"), HOURLY);
    m_options.columns = {"dhi", "2"};
    EXPECT_TRUE(Says(Read(text), "lists \"2\" twice"));
}

TEST_F(TraceReader, NoColumnIsLightForBeingTheLastOneLeft)
{
    const auto read = [&](const std::string& headings) {
        return Read("time," + headings + "\n0,1,20\n3600,2,20\n7200,3,20\n");
    };
    for (const char* headings :
         {"rain,temp", "Regen,temp", "WindSpeed,humidity", "id,AirTemp", "index,record"})
    {
        EXPECT_TRUE(Says(read(headings), "nothing shows light in")) << headings;
    }
    EXPECT_EQ(read("light,temp"), HOURLY);
    m_options.unit = "W/m2";
    EXPECT_EQ(read("window,temp"), HOURLY);
    EXPECT_TRUE(
        Says(read("depth (mm),temp"), "\n    line 1, the header: \"time\", \"depth (mm)\""));
}

TEST_F(TraceReader, SensorsAreNotBlended)
{
    for (const char* text : {
             "time,sensor,GHI\n0,desk,1\n1800,hall,90\n3600,desk,2\n5400,hall,90\n7200,desk,3\n",
             "time,wo,GHI\n0,desk,1\n1800,hall,90\n3600,desk,2\n5400,hall,90\n7200,desk,3\n",
             "time,wo,GHI\n0,desk,1\n3600,desk,2\n7200,desk,3\n0,hall,3\n3600,hall,1\n",
             "time,name,value,unit\n0,desk,1,W/m2\n0,hall,on,\n3600,desk,2,W/m2\n7200,desk,3,W/"
             "m2\n",
         })
    {
        m_options.sensor = "";
        EXPECT_TRUE(Says(Read(text), ": \"desk\", \"hall\"; choose one with sensor")) << text;
        m_options.sensor = "desk";
        EXPECT_EQ(Read(text), HOURLY) << text;
    }
    EXPECT_EQ(Read("time,hall (W/m2),desk (W/m2)\n0,9,1\n3600,,2\n7200,9,3\n"), HOURLY);
    EXPECT_TRUE(Says(Read("time,hall,disk\n0,9,1\n60,9,2\n"),
                     "no sensor \"desk\"; the file has \"disk\", \"hall\""));
    m_options.sensor = "7/light";
    EXPECT_EQ(Read("time,node_id,field,GHI\n0,7,light,1\n0,7,heat,9\n0,8,light,9\n3600,7,light,"
                   "2\n7200,7,light,3\n"),
              HOURLY);
    m_options.sensor = "";
    EXPECT_EQ(Read("time,id,sky,GHI\n0,1,dull,1\n3600,2,dull,2\n7200,3,clear,3\n"), HOURLY);
    EXPECT_TRUE(Says(Read("time,nr,GHI\n0,1,50\n7,2,2\n30,1,51\n37,2,2\n60,1,50\n67,2,3\n"),
                     "2 sensors by \"nr\""));
    m_options.sensorColumn = "none";
    EXPECT_EQ(Read("time,room,GHI\n0,desk,1\n3600,hall,2\n7200,desk,3\n"), HOURLY);
}

TEST(Sensors, ShareOneTimeAxisAndFailAlone)
{
    TraceOptions options;
    options.unit = "W/m2";
    std::vector<std::string> warnings;
    auto sensors = ParseSensors(
        "time,room,v\n120,late,5\n180,late,6\n0,early,1\n60,early,2\n120,early,3\n0,bad,x\n",
        "f",
        options,
        warnings);
    ASSERT_EQ(sensors.size(), 3U);
    EXPECT_EQ(sensors[0].file.trace->startsS, (std::vector<double>{0, 120, 180}));
    EXPECT_EQ(sensors[0].file.trace->values, (std::vector<double>{0, 5, 6}));
    EXPECT_EQ(sensors[1].file.trace->endS, 240);
    EXPECT_EQ(sensors[1].file.reading.held.totalS, 60);
    EXPECT_TRUE(Says(sensors[2].error, "f:7: \"x\""));

    sensors = ParseSensors("time,4,16\n0,1,2\n60,3,4\n", "f", options, warnings);
    EXPECT_EQ(sensors.at(FindSensor(sensors, "16", "")).file.trace->values,
              (std::vector<double>{2, 4}));
    EXPECT_EQ(ParseSensors("index,time,a,temperature,b,note\n1,0,1,20,2,x\n2,60,3,20,4,x\n",
                           "f",
                           options,
                           warnings)
                  .size(),
              2U);
}

TEST(Sensors, AreDealtEvenly)
{
    EXPECT_EQ(DealSensors(3, 5), (std::vector<size_t>{0, 1, 2, 0, 1}));
    std::set<std::vector<size_t>> deals;
    for (uint64_t seed = 0; seed < 2000; ++seed)
    {
        const std::vector<size_t> dealt = DealSensors(3, 4, seed);
        EXPECT_EQ(std::set(dealt.begin(), dealt.end()).size(), 3U);
        deals.insert(dealt);
    }
    EXPECT_EQ(deals.size(), 36U) << "three choices of the sensor used twice, each in 4!/2 orders";
}

TEST_F(TraceReader, ShortGapsHoldAndLongOnesAreDark)
{
    for (const char* mark :
         {"", "NaN", "NA", "#N/A", "-9999", "-999.0", "9999", "-7999", "unavailable"})
    {
        EXPECT_EQ(Read("time,GHI\n0,5\n60,"s + mark + "\n120,7\n"), "0=5 120=7 to 180") << mark;
        EXPECT_TRUE(Says(m_warnings, "sun:3: 1 gap of 60 s in all, the first here, filled"))
            << mark;
    }
    const std::string skipping = "time,GHI\n0,5\n60,6\n120,7\n7200,8\n7260,9\n";
    EXPECT_TRUE(Says(Read(skipping), "sun:5: 1.95 h of the trace's 2.033 h are gaps"));
    EXPECT_TRUE(Says(Read(skipping), "set max_gap = \"3 h\""));
    m_options.maxGapIsStated = true;
    EXPECT_EQ(Read(skipping), "0=5 60=6 120=7 180=0 7200=8 7260=9 to 7320");
    EXPECT_TRUE(Says(m_warnings, "sun:5: 1 gap of 1.95 h in all, the first here, counted as dark"));
    m_options.maxGapS = 7200;
    EXPECT_EQ(Read(skipping), "0=5 60=6 120=7 7200=8 7260=9 to 7320");
    m_options.missing = {"ERR", "6"};
    EXPECT_EQ(Read("time,GHI\n0,5\n60,6.0\n120,ERR\n"), "0=5 to 180");
    EXPECT_EQ(Read("time,GHI\n0,5\n10,0\n50000,7\n"), "0=5 10=0 50000=7 to 50010");
    EXPECT_TRUE(Says(m_warnings, "unevenly spaced"));
}

TEST_F(TraceReader, Errors)
{
    for (const auto& [text, expected] : std::vector<Case>{
             {"time,GHI\n0,1\n60,bright\n", "sun:3: \"bright\" in column \"GHI\""},
             {"time,GHI\n0,bright\n60,1\n120,1\n", "sun:2: \"bright\""},
             {"time,GHI\n0,1\n60,ERR\n", "list it in missing"},
             {"time,GHI\n0,1\n0,2\n", "the time was read from \"time\""},
             {"time,GHI\n1.7e18,1\n1.8e18,2\n", "s, ms, us, ns"},
             {"time,a,note,b\n0,1,x,2\n60,1,x,2\n", "may be in \"a\", \"b\"; choose"},
             {"time,GHI\n0,1\n1e10,2\n", "285 years"},
             {"time,GHI\n0,1\n", "one reading has no duration"},
             {"time,GHI\n0,NaN\n1,NaN\n", "no readings"},
             {"time T2m GHI\n0 9 1\n1 9 2\n2 3\n", "sun:4: the row lacks a cell"},
             {"date,GHI\n2023-02-28,1\n2023-02-29,2\n", "sun:3: \"2023-02-29\" is not a date"},
             {"year,month,day,GHI\n2023,4,30,1\n2023,4,31,2\n", "no day 31 in month 4 of 2023"},
             {"time (mm:ss),GHI\n00:10,1\n00:20,2\n", "has no hours"},
             {"GHI\n1\n2\n", "give the time between rows with step"},
         })
    {
        EXPECT_TRUE(Says(Read(text), expected)) << text;
    }
    std::vector<std::string> warnings;
    EXPECT_TRUE(
        Says(ErrorOf([&] { ReadTrace("absent.csv", {}, warnings); }), "absent.csv: cannot open"));
}

TEST_F(TraceReader, RandomDatesAgreeWithTheCLibrary)
{
    std::mt19937 random(1);
    const std::vector<const char*> formats = {"%FT%TZ",
                                              "%d %b %Y %T",
                                              "%Y%m%d%H%M%S",
                                              "%Y/%m/%d,%I:%M:%S %p"};
    for (int trial = 0; trial < 400; ++trial)
    {
        const auto start = static_cast<time_t>(random());
        const auto step = static_cast<time_t>(1 + random() % 86400);
        std::vector<std::string> times;
        for (const time_t time : {start, start + step, start + 2 * step})
        {
            std::string text(40, ' ');
            text.resize(
                std::strftime(text.data(), text.size(), formats[trial % 4], std::gmtime(&time)));
            times.push_back(text);
        }
        ASSERT_EQ(ReadAt(trial % 4 == 3 ? "date,time" : "when", times),
                  "0=1 " + std::to_string(step) + "=2 " + std::to_string(2 * step) + "=3 to " +
                      std::to_string(3 * step))
            << times[0];
    }
}

} // namespace
} // namespace ns3::hdr::test
