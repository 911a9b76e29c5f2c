// SPDX-License-Identifier: GPL-2.0-only
#include "trace-fixture.h"

// What loggers write beside the light, or in its place. All files are synthetic.

namespace ns3::hdr::test
{
namespace
{

/// Two columns, of which the second has the readings of HOURLY.
std::string
WritePair(const std::string& headings)
{
    return "time," + headings + "\n0,70,1\n3600,80,2\n7200,90,3\n";
}

TEST_F(TraceReader, APeakIsNotTheLight)
{
    for (const std::string peak : {"Sun_Max (W/m2)",
                                   "SlrW_Std (W/m2)",
                                   "peak irradiance (W/m2)",
                                   "GHI min [W/m2]",
                                   "Hi Solar Rad. (W/m2)",
                                   "GHImax (W/m2)",
                                   "maxLux"})
    {
        EXPECT_EQ(Read(WritePair(peak + ",Sun_Tot (Wh/m2)")), HOURLY) << peak;
        EXPECT_EQ(Read(WritePair(peak + ",Sun_Avg (W/m2)")), HOURLY) << peak;
        EXPECT_TRUE(Says(Read(WritePair(peak + ",sum")), "is a peak or a spread")) << peak;
    }
    EXPECT_TRUE(Says(Read("time,Gmax (W/m2),Gmin (W/m2),H (Wh/m2)\n0,9,1,3\n3600,9,1,3\n"),
                     "may be in \"Gmin (W/m2)\", \"H (Wh/m2)\""));
    EXPECT_EQ(Read("time,Sun,Sky\ns,W/m^2,Wh/m^2\n,Max,Tot\n0,70,1\n3600,80,2\n7200,90,3\n"),
              HOURLY);
    for (const std::string light :
         {"GHI 10 min (W/m2)", "ghi_1min (W/m2)", "MAX44009 (W/m2)", "Peak sun hours (Wh/m2)"})
    {
        EXPECT_EQ(Read(WritePair("temp," + light)), HOURLY) << light;
    }
    m_options.column = "Sun_Max";
    EXPECT_EQ(Read(WritePair("Sun_Tot (Wh/m2),Sun_Max (W/m2)")), HOURLY);
}

TEST_F(TraceReader, PowerThatIsUsedIsNoHarvest)
{
    for (const std::string used : {"Load Power (mW)",
                                   "P_load_mW",
                                   "consumption (uW)",
                                   "Battery Power (W)",
                                   "Node power (mW)"})
    {
        EXPECT_TRUE(Says(Read(WritePair("Panel Current (mA)," + used)), "power that is used"))
            << used;
    }
    EXPECT_EQ(Read(WritePair("Load Power (W),PV Power (W)")), HOURLY + " W");
    EXPECT_EQ(Read(WritePair("Panel Voltage (V),Power (W)")), HOURLY + " W");
    EXPECT_EQ(Read(WritePair("temp,node 7 (W)")), HOURLY + " W");
    m_options.column = "load";
    EXPECT_EQ(Read(WritePair("Panel Current (mA),Load (W)")), HOURLY + " W");
}

TEST_F(TraceReader, ACurrentOrACountIsNoIrradiance)
{
    const auto read = [&](const std::string& heading) {
        return Read("time," + heading + "\n0,1\n3600,2\n7200,3\n");
    };
    for (const char* heading : {"solar_mA",
                                "solar_ma",
                                "solarmA",
                                "pv uA",
                                "irr_\u00b5A",
                                "solar_mA_avg",
                                "solar_A",
                                "solar_V",
                                "I_pv",
                                "SolarCurrent",
                                "light_adc",
                                "light_raw",
                                "PAR_umol"})
    {
        EXPECT_TRUE(Says(read(heading), "by its heading; choose another column, or set unit"))
            << heading;
    }
    for (const char* heading : {"solar", "light_A", "ghi_raw", "current irradiance", "light_mAin"})
    {
        EXPECT_EQ(read(heading), HOURLY) << heading;
    }
    m_options.unit = "W/m2";
    EXPECT_EQ(read("solar_mA"), HOURLY);
}

TEST_F(TraceReader, LightFarAboveTheSunNeedsAUnit)
{
    const std::string rows = "\n0,0\n60,9000\n120,31000\n";
    for (const std::string heading : {"irrad", "GHI"})
    {
        EXPECT_TRUE(Says(Read("time," + heading + rows), "sun:4: 31000 W/m2 is brighter than"));
    }
    EXPECT_EQ(Read("time,lamp (W/m2)" + rows), "0=0 60=9000 120=31000 to 180");
    EXPECT_EQ(Read("time,GHI\n0,0\n60,3000\n120,9\n"), "0=0 60=3000 120=9 to 180");
    EXPECT_TRUE(Says(m_warnings, "brighter than the sun"));
}

TEST_F(TraceReader, EpwMarksAMissingIlluminance)
{
    m_options.column = "Illuminance";
    for (const double luxPerWm2 : {100, 500})
    {
        for (const char* mark : {"999900", "999999", "999950"})
        {
            m_options.luxPerWm2 = luxPerWm2;
            const auto row = [](const std::string& hour, const std::string& lux) {
                return "1995,6,1," + hour + ",60,?9,15,8,70,1,9,1,3,100,200,80," + lux + ",0,0\n";
            };
            const std::string lux = std::to_string(luxPerWm2);
            EXPECT_EQ(Read("LOCATION,Nowhere\nDATA PERIODS,1\n" + row("9", lux) + row("10", mark) +
                           row("11", lux)),
                      "0=1 7200=1 to 10800")
                << mark;
        }
    }
}

TEST_F(TraceReader, TheTracesOfEnhants)
{
    const std::string text = "sec\t irr,microW/cm^2\t year\t mon\t day\t hh\t mm\t ss\n"
                             "0\t 100\t 2010\t 3\t 5\t 9\t 59\t 40\n"
                             "30\t NaN\t 2010\t 3\t 5\t 10\t 0\t 10\n"
                             "60\t 250.5\t 2010\t 3\t 5\t 10\t 0\t 40\n"
                             "90\t 300\t 2010\t 3\t 5\t 10\t 1\t 10\n";
    std::string spaced = text;
    spaced.erase(std::remove(spaced.begin(), spaced.end(), '\t'), spaced.end());
    EXPECT_EQ(Read(text), "0=1 60=2.505 90=3 to 120");
    EXPECT_EQ(Read(spaced), "0=1 60=2.505 90=3 to 120");
    for (const std::string heading : {"irr,microW/cm^2", "Irr,Micro W/Cm^2", "IRR,MICROW/CM^2"})
    {
        EXPECT_EQ(Read("sec\t" + heading + "\n0\t100\n3600\t200\n7200\t300\n"), HOURLY) << heading;
    }
    EXPECT_EQ(ReadAt("YYYY,MM,DD,HH,MM", {"2010,2,28,23,30", "2010,3,1,0,30", "2010,3,1,1,30"}),
              HOURLY);
    EXPECT_EQ(ReadAt("day,hour,mm", {"1,0,55", "1,1,0", "1,2,7"}), HOURLY) << "that is rain";
}

} // namespace
} // namespace ns3::hdr::test
