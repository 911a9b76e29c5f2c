// SPDX-License-Identifier: GPL-2.0-only
#include "support.h"

#include "ns3/hdr-error-curve.h"
#include "ns3/hdr-network-reader.h"

#include <cmath>
#include <set>

namespace ns3::hdr::test
{
namespace
{

const std::string CHAIN = "a-s 0.8/0.9 a-t 0.6/0.7";
const std::string EVEN_CHAIN = "a-s 0.9/0.9 a-t 0.6/0.6";

class DeliveryRatios : public testing::Test
{
  protected:
    DeliveryRatios()
    {
        m_options.roles.sink = "t";
        m_options.roles.sources = {"s"};
        m_options.text.optionPrefix = "network.";
    }

    /// Like CHAIN: each link with its ratio in the direction of the names, and back.
    static std::string Show(const Network& network)
    {
        std::set<std::string> links;
        for (size_t i = 0; i < network.links.size(); ++i)
        {
            std::string a = network.names[network.links[i].a];
            std::string b = network.names[network.links[i].b];
            auto [there, back] =
                network.ratios.empty() ? hdr::DeliveryRatios() : network.ratios.at(i);
            if (a > b)
            {
                std::swap(a, b);
                std::swap(there, back);
            }
            std::ostringstream link;
            link.precision(3);
            link << a << "-" << b << " " << there << "/" << back;
            links.insert(link.str());
        }
        std::string shown;
        for (const std::string& link : links)
        {
            shown += (shown.empty() ? "" : " ") + link;
        }
        return shown;
    }

    /// The network, or the error.
    std::string Read(const std::string& text)
    {
        std::vector<std::string> warnings;
        std::string shown;
        const std::string error =
            ErrorOf([&] { shown = Show(ParseNetwork(text, "n", m_options, warnings)); });
        m_warnings = Lines(warnings);
        return shown.empty() ? error : shown;
    }

    NetworkOptions m_options;
    std::string m_warnings;
};

TEST_F(DeliveryRatios, EveryDirectedFormGivesTheChain)
{
    for (const char* text : {
             "from,to,pdr\ns,a,0.9\na,s,0.8\na,t,0.6\nt,a,0.7\n",
             "rx;rssi;tx;mean PRR\na;-70;s;0,9\ns;-70;a;0,8\nt;-80;a;0,6\na;-80;t;0,7\n",
             "node1,node2,delivery_ratio\ns,a,0.9\na,s,0.8\na,t,0.6\nt,a,0.7\n",
             "src,dst,PDR (%)\ns,a,90\na,s,80\na,t,60\nt,a,70\n",
             "src,dst,prr_percent\ns,a,90\na,s,80\na,t,60\nt,a,70\n",
             "src,dst,pdr\ns,a,90%\na,s,80 %\na,t,60%\nt,a,70%\n",
             "src,dst,pdr\ns,a,90\na,s,80\na,t,60\nt,a,70\n",
             "s s 0\ns a 0.9\ns t 0\na s 0.8\na a 0\na t 0.6\nt s 0.2\nt a 0.7\nt t 0\n",
             " s s 0\n s a 0.9\n s t \n a s 0.8\n a a 0\n a t 0.6\n t s 0.9\n t a 0.7\n t t 0\n u "
             "s 0\n"
             " u a 0\n u t 0\n",
             "s a {'pdr': 0.9}\na s {'n': 3, 'pdr': 0.8}\na t {'pdr': np.float64(0.6)}\nt a "
             "{'pdr': '70%'}\n",
             "s,a,{'pdr': 0.9}\na,s,\"{'n': 3, 'pdr': 0.8}\"\na,t,{\"pdr\": 0.6}\nt,a,{'pdr': "
             "0.7}\n",
             "src,dst,PER\ns,a,0.1\na,s,0.2\na,t,0.4\nt,a,0.3\n",
             "src,dst,path_loss,loss rate (%)\ns,a,60,10\na,s,61,20\na,t,70,40\nt,a,70,30\n",
             "src,dst,PER,pdr\ns,a,0,0.9\na,s,0,0.8\na,t,0,0.6\nt,a,0,0.7\n",
             "digraph { s -> a [pdr=0.9]; a -> s [pdr=\"80%\"]; edge [pdr=0.6]; a -> t; t -> a "
             "[pdr=0.7] }",
             "<graphml><key id='k' for='edge' attr.name='prr'><default>0.9</default></key>"
             "<graph edgedefault='directed'><node id='s'/><node id='a'/><node id='t'/>"
             "<edge source='s' target='a'/>"
             "<edge source='a' target='s'><desc>x</desc><data key='k'>0.8</data></edge>"
             "<edge source='a' target='t'> <data key='k'> 0.6 </data> </edge>"
             "<edge source='t' target='a'><data key='k'>0.7</data></edge></graph></graphml>",
         })
    {
        EXPECT_EQ(Read(text), CHAIN) << text;
    }
}

TEST_F(DeliveryRatios, APairListedOneWayHoldsForBothUnlessAnotherIsListedBothWays)
{
    EXPECT_EQ(Read("from,to,pdr\ns,a,0.9\nt,a,0.6\ns,t,0\n"), EVEN_CHAIN);
    EXPECT_TRUE(Says(m_warnings, "n: dropped 1 pair as too weak"));
    EXPECT_EQ(Read("graph { s -- a [pdr=1]; a -- s [pdr=0.8]; a -- t [pdr=0.6] }"), EVEN_CHAIN);
    EXPECT_EQ(Read("digraph { s -> a -> s [pdr=0.9]; a -> t [pdr=0.6, dir=both] }"), EVEN_CHAIN);
    EXPECT_EQ(m_warnings, "");
    const std::string error = Read("from,to,pdr\ns,a,0.9\na,s,0.9\na,t,1\nt,u,1\n");
    EXPECT_TRUE(Says(error, "has no path to the sink \"t\": dropped 1 pair as too weak (1 listed"));
    EXPECT_TRUE(Says(error, "network.min_delivery"));
    EXPECT_FALSE(Says(Read("from,to,pdr\ns,a,0.9\nb,t,1\nt,c,0\n"), "min_delivery"));
    EXPECT_EQ(Read("graph { s -- a; a -- t [pdr=0.6] }"), "a-s 1/1 a-t 0.6/0.6");
    EXPECT_TRUE(Says(m_warnings, "a ratio of 1 is taken for 1 link without \"pdr\""));
}

TEST_F(DeliveryRatios, ANodeThatNeverSendsHasItsLinksAlikeBothWays)
{
    EXPECT_EQ(Read("from,to,pdr\ns,a,0.9\na,s,0.8\na,t,0.6\ns,t,0.1\n"), "a-s 0.8/0.9 a-t 0.6/0.6");
    EXPECT_TRUE(Says(m_warnings, "no row is sent by \"t\""));
    for (const char* text : {"from,to,pdr\ns,a,0.9\na,s,0.8\na,t,0.6\nt,a,0\n",
                             ",s,a,t\ns,0,0.9,0\na,0.8,0,0.6\nt,0,0,0\n"})
    {
        EXPECT_TRUE(Says(Read(text), "has no path")) << "t sent, and was not heard: " << text;
    }
}

TEST_F(DeliveryRatios, ARatioJustAboveOneIsOne)
{
    for (const char* text :
         {"from,to,pdr\ns,t,1.1\ns,t,0.8\n", "from,to,pdr (%)\ns,t,101\ns,t,80\n"})
    {
        EXPECT_EQ(Read(text), "s-t 0.9/0.9") << text;
        EXPECT_TRUE(Says(m_warnings, "is a little above 1")) << text;
    }
    EXPECT_EQ(Read("from,to,pdr\ns,t,101\ns,t,80\n"), "s-t 0.9/0.9");
}

TEST_F(DeliveryRatios, NamedLossesAreTurnedIntoRatios)
{
    m_options.delivery = "loss";
    for (const char* text : {"from,to,loss\ns,a,0.1\na,t,0.4\ns,t,1\n",
                             "from,to,loss\ns,a,10\na,t,40\ns,t,100\n",
                             "s a {'loss': 0.1}\na t {'loss': 0.4}\n",
                             "graph { s -- a [loss=0.1]; a -- t [loss=0.4] }"})
    {
        EXPECT_EQ(Read(text), EVEN_CHAIN) << text;
    }
    EXPECT_TRUE(Says(Read(",s,a,t\ns,0,0.1,1\na,0.1,0,0\nt,1,0,0\n"), "cannot hold losses"));
}

TEST_F(DeliveryRatios, K7IsAveragedOverTimeAndThenOverEveryChannel)
{
    const std::string header = "datetime,src,dst,channel,mean_rssi,pdr,tx_count\n";
    const auto row = [](int hour, const std::string& link, const std::string& ratio) {
        return "2022-02-02T0" + std::to_string(hour) + ":00:00.0," + link + ",-70," + ratio +
               ",50\n";
    };
    // On 11, 1 for an hour and then 0.6 for three. On 12, 0.9 from its first row to the end.
    const std::string rows = row(1, "s,t,11", "0.6") + row(0, "s,t,11", "1") +
                             row(2, "s,t,12", "0.9") + row(4, ",,11", "0.5");
    m_options.minDelivery = 0.1;
    EXPECT_EQ(Read("{\"channels\": [11, 12, 13, 14]}\n" + header + rows), "s-t 0.4/0.4");
    EXPECT_TRUE(Says(m_warnings, "n:6: skipped 1 row without a src"));
    EXPECT_EQ(Read("{\"channels\":[11],\"n\":[5]}\n" + header + rows), "s-t 0.7/0.7");
    EXPECT_EQ(Read(header + rows), "s-t 0.8/0.8");
    EXPECT_TRUE(Says(m_warnings, "a K7 trace on 2 channels"));
    EXPECT_EQ(Read("{\"channels\": [11, 12]}\n" + header + row(0, "s,t,", "0.8") +
                   row(0, "s,t,12", "0.2")),
              "s-t 0.5/0.5")
        << "a row without a channel holds for all";
}

TEST_F(DeliveryRatios, AK7RowMayHoldForSeveralChannels)
{
    const auto read = [&](const std::string& listed, const std::string& channels) {
        return Read("{\"channels\": " + listed +
                    "}\ndatetime,src,dst,channel,pdr\n2022-02-02 10:00:00,s,t," + channels +
                    ",0.8\n");
    };
    m_options.minDelivery = 0.1;
    for (const char* all : {"11-14", "11-26", "11 - 14", "[11;12;13;14]", "\"[11, 12, 13-14]\""})
    {
        EXPECT_EQ(read("[11, 12, 13, 14]", all), "s-t 0.8/0.8") << all;
    }
    for (const char* half : {"11-12", "13-26", "\"11,14\"", "11;13"})
    {
        EXPECT_EQ(read("[11, 12, 13, 14]", half), "s-t 0.4/0.4") << half;
    }
    EXPECT_EQ(read("[\"11-14\"]", "11"), "s-t 0.2/0.2");
    EXPECT_EQ(read("null", "11-26"), "s-t 0.8/0.8");
    for (const char* bad : {"14-11", "Nov-14", "1-1e9"})
    {
        EXPECT_TRUE(Says(read("[11]", bad), "is not a channel, or a range")) << bad;
    }
}

TEST_F(DeliveryRatios, CountsOfFramesGiveRatios)
{
    for (const char* counts : {"sent,received",
                               "tx,rx",
                               "tx_count,rx_count",
                               "Packets Sent,Packets Received",
                               "n_sent,n_recv",
                               "numTx,numAcked",
                               "num_packets_sent,num_packets_received",
                               "tx_frames,rx_ok"})
    {
        EXPECT_EQ(Read("src,dst," + std::string(counts) +
                       "\ns,a,200,180\na,s,10,8\na,t,50,30\nt,a,10,7\ns,t,9,0\n"),
                  CHAIN)
            << counts;
    }
    for (const char* text :
         {"received,sent,src,dst\n9,10,s,a\n6,10,a,t\n",
          "src,dst,sent,lost\ns,a,10,1\na,t,10,4\n",
          "src,dst,sent,lost,received\ns,a,10,0,9\na,t,10,0,6\n",
          "src,dst,sent,received,pdr\ns,a,10,1,0.9\na,t,10,1,0.6\n",
          "src,dst,sent,received\ns,a,90,90\ns,a,10,0\na,t,10,6\n",
          ("{}\ndatetime,src,dst,channel,tx_count,rx_count\n2022-02-02,s,a,11,10,"
           "9\n2022-02-02,a,t,11,10,6\n")})
    {
        EXPECT_EQ(Read(text), EVEN_CHAIN) << text;
    }
    for (const char* text : {"src,dst,received\ns,t,0\n",
                             "src,dst,sent,received,acked\ns,t,10,9,8\n",
                             "src,dst,sent,received\ns,t,10.25,10.5\n",
                             "s t {'sent': 10, 'received': 0}\nt s {}\n",
                             "graph { s -- t [sent=10, received=0] }"})
    {
        EXPECT_TRUE(Says(Read(text), "seems to count frames")) << text;
    }
    EXPECT_TRUE(Says(Read("src,dst,sent,received\ns,t,10,90\n"), "n:2: \"90\" frames are more"));
    EXPECT_TRUE(
        Says(Read("src,dst,sent,received\ns,t,0,0\n"), "n:2: the delivery ratio is missing"));
    m_options.delivery = "acked";
    EXPECT_EQ(Read("src,dst,sent,received,acked\ns,t,10,9,8\n"), "s-t 0.8/0.8");
    m_options.delivery = "none";
    EXPECT_EQ(Read("src,dst,sent,received\ns,t,10,0\n"), "s-t 1/1");
}

TEST_F(DeliveryRatios, OptionsSetTheThresholdAndTheColumn)
{
    const std::string text = "from,to,weight,pdr\ns,a,0.9,0.3\na,t,0.6,0.1\na,t,0.6,0.5\ns,t,0,0\n";
    m_options.minDelivery = 0.3;
    EXPECT_EQ(Read(text), "a-s 0.3/0.3 a-t 0.3/0.3");
    m_options.minDelivery = 0;
    EXPECT_EQ(Read(text), "a-s 0.3/0.3 a-t 0.3/0.3");
    for (const char* column : {"Weight", "3"})
    {
        m_options.delivery = column;
        EXPECT_EQ(Read(text), EVEN_CHAIN);
    }
    EXPECT_EQ(Read("s a 0.9\na t 0.6\n"), EVEN_CHAIN);
    m_options.delivery = "label";
    EXPECT_EQ(Read("graph { s -- a [label=0.9]; a -- t [label=0.6] }"), EVEN_CHAIN);
    EXPECT_TRUE(Says(Read(text), "network.delivery \"label\" is not a column"));
    EXPECT_TRUE(Says(Read("graph { s -- t }"), "no link has that"));
    m_options.delivery = "none";
    EXPECT_EQ(Read(text), "a-s 1/1 a-t 1/1 s-t 1/1");
}

TEST_F(DeliveryRatios, OtherWeightsAreIgnoredWithAWarning)
{
    for (const char* text : {"from,to,weight\ns,a,0.1\na,t,0\n",
                             "s a 0.1\na t 0.2\na s 0.3\n",
                             "s a {'p': 0.1}\na t {}\n",
                             "from,to,loss\ns,a,60\na,t,70\n",
                             "graph { s -- a -- t [weight=0.1] }"})
    {
        EXPECT_EQ(Read(text), "a-s 1/1 a-t 1/1") << text;
        EXPECT_TRUE(Says(m_warnings, "is ignored, so every link is perfect")) << text;
    }
}

TEST_F(DeliveryRatios, Errors)
{
    for (const auto& [text, expected] : std::vector<Case>{
             {"from,to,pdr\ns,a,0.9\na,t,1.5\n", "n:3: the delivery ratio \"1.5\" is above 1"},
             {"from,to,pdr\ns,a,90\na,t,0.9\n", "n:2: the delivery ratio \"90\" is above 1"},
             {"from,to,pdr (%)\ns,a,90\na,t,150\n", "n:3: the delivery ratio \"150\" is above"},
             {"from,to,pdr\ns,a,-0.1\n", "n:2: the delivery ratio \"-0.1\" is below 0"},
             {"from,to,pdr\ns,a,1\na,t,\n", "n:3: the delivery ratio is missing in 1 row"},
             {"from,to,pdr,prr\ns,t,1,1\n",
              "may be in \"pdr\" or \"prr\"; choose with network.delivery"},
             {"graph {\ns -- t [pdr=good]\n}", "n:2: the delivery ratio \"good\""},
             {"gain s t -60\nloss t s -60\n", "n:2: expected gain or noise"},
         })
    {
        EXPECT_TRUE(Says(Read(text), expected)) << text;
    }
}

TEST_F(DeliveryRatios, NamedLinksMayHaveThem)
{
    std::vector<std::string> warnings;
    const auto make = [&](double ratio) {
        return Show(MakeNetwork({{"s", "a", 0.9}, {"a", "s", ratio}, {"a", "t"}},
                                {},
                                "n",
                                m_options,
                                warnings));
    };
    EXPECT_EQ(make(0.8), "a-s 0.8/0.9 a-t 1/1");
    EXPECT_TRUE(Says(ErrorOf([&] { make(80); }), "from \"a\" to \"s\" is not from 0 to 1"));
}

// The standard's sum, worked out to 30 digits: 1.14894e-3 at -1 dB, and 1.61527e-4 at 0 dB.
TEST(ErrorCurve, IsThatOfTheStandard)
{
    EXPECT_NEAR(OqpskDeliveryRatio(-1, 50), std::pow(1 - 1.14894e-3, 400), 1e-5);
    EXPECT_NEAR(OqpskDeliveryRatio(0, 20), std::pow(1 - 1.61527e-4, 160), 1e-6);
    EXPECT_NEAR(OqpskDeliveryRatio(-200, 1), 1.0 / 256, 1e-12) << "each bit is a coin's toss";
}

// TOSSIM's formula, worked out apart: 0.786 at 5 dB, 0.991 at 6 dB, and 0.068 at 4 dB.
TEST_F(DeliveryRatios, GainsGoThroughTossimsCurveAtTheReceiversNoise)
{
    EXPECT_NEAR(TossimDeliveryRatio(4.6), 0.5, 0.005);
    EXPECT_EQ(Read("gain s a -94\ngain a s -90\ngain a t -60\ngain t a -60\ngain s t -96\n"
                   "gain t s -60\nnoise s -95 4\nnoise a -100 4\nnoise t -100 4\n"),
              "a-s 0.786/0.991 a-t 1/1");
    EXPECT_EQ(Read("s a -95\ns t -120\na t -54\n"), "a-s 0.786/0.786 a-t 1/1");
    EXPECT_EQ(Read("gain s t -95,0\ngain t s -94,0\nnoise t -100,0 4,0\nnoise s -100,0 4,0\n"),
              "s-t 0.786/0.991");
    EXPECT_EQ(Read("gain s t -95\n"), "s-t 0.786/0.786");
    EXPECT_TRUE(Says(m_warnings, "a noise floor of -100 dBm is taken for 1 node"));
}

} // namespace
} // namespace ns3::hdr::test
