// SPDX-License-Identifier: GPL-2.0-only
#include "support.h"

#include "ns3/hdr-network-reader.h"

#include <set>

namespace ns3::hdr::test
{
namespace
{

const std::string DIAMOND = "a-s a-t b-s b-t, s to t";

struct Reading
{
    std::string shown; ///< Like DIAMOND, or the error.
    std::string warnings;
};

NetworkOptions
Options(std::optional<double> rangeM = {},
        const std::string& source = "s",
        const std::string& sink = "t")
{
    NetworkOptions options;
    options.rangeM = rangeM;
    options.roles.sink = sink;
    options.roles.sources.assign(source.empty() ? 0 : 1, source);
    options.text.optionPrefix = "--";
    return options;
}

Reading
Read(const std::string& text, const NetworkOptions& options = Options())
{
    std::vector<std::string> warnings;
    Network network;
    const std::string error =
        ErrorOf([&] { network = ParseNetwork(text, "n", options, warnings); });
    if (network.names.empty())
    {
        return {error, ""};
    }
    std::set<std::string> links;
    for (const Link& link : network.links)
    {
        const auto [a, b] = std::minmax(network.names[link.a], network.names[link.b]);
        links.insert(a + "-" + b);
    }
    std::string shown;
    for (const std::string& link : links)
    {
        shown += (shown.empty() ? "" : " ") + link;
    }
    shown += ",";
    for (NodeIndex source : network.sources)
    {
        shown += " " + network.names[source];
    }
    return {shown + " to " + network.names[network.sink], Lines(warnings)};
}

void
ExpectErrors(const std::vector<Case>& cases, const NetworkOptions& options = Options())
{
    for (const auto& [text, expected] : cases)
    {
        EXPECT_TRUE(Says(Read(text, options).shown, expected)) << text.substr(0, 200);
    }
}

std::string
GraphMl(const std::string& keys, const std::string& graph)
{
    return "<?xml version='1.0'?>\n<graphml>" + keys + "<graph>\n" + graph + "</graph></graphml>";
}

TEST(LinkList, EveryFormGivesTheDiamond)
{
    for (const char* text : {
             "from,to\ns,a\ns,b\na,t\nb,t\n",
             "s,a\ns,b\na,t\nb,t",
             "s a\ns b\na t\nb t\n",
             "Type;Target;Source;Weight\nU;a;s;1\nU;b;s;1\nU;t;a;0,5\nU;t;b;1\n",
             "# Nodes: 4\n# FromNodeId\tToNodeId\ns\ta\ns\tb\na\tt\nb\tt\n",
             "s a {}\ns b {'weight': 1, 'kind': 'radio'}\na t {}\nb t {}\n",
             "s a\ns\tb\na\tt\nb\tt\n",
             "s\ta\ns\tb\na\tt\nb t\n",
             "Lab links\ns\ta\ns\tb\na\tt\nb\tt\n",
             "s a 0.5\ns b 0.5\na t 1\nb t 1\n",
             ("\"from\" \"to\"\n\"1\" \"s\" \"a\"\n\"2\" \"s\" \"b\"\n\"3\" \"a\" \"t\"\n\"4\" "
              "\"b\" \"t\"\n"),
             "from_id,to_id,source\ns,a,x\ns,b,x\na,t,x\nb,t,x\n",
             "tx_node,rx_node\ns,a\ns,b\na,t\nb,t\n",
             "von,nach\ns,a\ns,b\na,t\nb,t\n",
             "node1,node2,weight\ns,a,1\ns,b,1\na,t,1\nb,t,1\n",
             "Links of the lab\n\nfrom,to\ns,a\n\ns,b\na,t\nb,t\n\nEnd of the list\n",
         })
    {
        EXPECT_EQ(Read(text).shown, DIAMOND) << text;
    }
}

TEST(LinkList, NamesThatLookLikeHeadingsAreNames)
{
    EXPECT_EQ(Read("x,y\ns,x\ny,t\n").shown, "s-x t-y x-y, s to t");
    EXPECT_EQ(Read("node1,node2\ns,node1\nnode2,t\n").shown, "node1-node2 node1-s node2-t, s to t");
    EXPECT_EQ(Read("s,a\na,1\n1,2\n2,3\n3,4\n4,5\n5,t\n").shown,
              "1-2 1-a 2-3 3-4 4-5 5-t a-s, s to t");
    EXPECT_EQ(Read("from,to\ns,m\nm,1\n1,2\n2,t\n").shown, "1-2 1-m 2-t m-s, s to t");
    EXPECT_EQ(Read("from,to,weight\ns,m,\nm,1,1\n1,2,1\n2,t,1\n").shown, "1-2 1-m 2-t m-s, s to t");
    EXPECT_EQ(Read("source,target\ns,source\nsource,t\n").shown, "s-source source-t, s to t");
    EXPECT_EQ(Read("from,to\ns,sum\nsum,t\n").shown, "s-sum sum-t, s to t");
    ExpectErrors({{"tx,rx\ns,tx\nrx,t\n", "may be the header or a link"}});
}

TEST(LinkList, WhatIsDroppedOrDoubtfulIsTold)
{
    const Reading repeats = Read("s,a\na,s\ns,a\ns,b\nb,b\na,t\nb,t\n");
    EXPECT_EQ(repeats.shown, DIAMOND);
    EXPECT_EQ(repeats.warnings, "n: dropped 2 repeated links and 1 self-link\n");
    EXPECT_TRUE(Says(Read("s,a\nA,t\ns,t\n").warnings, "\"a\" and \"A\" are spelt differently"));
    EXPECT_TRUE(Says(Read("s,1\n1.0,t\ns,t\n").warnings, "\"1\" and \"1.0\""));
    EXPECT_TRUE(Says(Read("s,\u00e9\ne\u0301,t\ns,t\n").warnings, "are spelt differently"));
    EXPECT_TRUE(Says(Read("s,a b\na\u00a0b,t\ns,t\n").warnings, "are spelt differently"));
    EXPECT_TRUE(
        Says(Read("id,x,y,h\ns,0,0,0\nt,1,0,9\n", Options(2)).warnings, "\"h\" is ignored"));
    EXPECT_TRUE(Says(Read("s,t\nu,v\n").warnings, "2 nodes cannot reach the sink"));
    EXPECT_TRUE(Says(Read("from,to,weight\ns,t,1\n", Options(5)).warnings, "--range is ignored"));
}

TEST(LinkList, NoLineWithTheShapeOfARowIsPassedOver)
{
    ExpectErrors({{"s a\ns,b\na,t\nb,t\n", "n:1: \"s a\" is like a row"},
                  {"s,a\ns,b\na,t\nb t\n", "n:4: a link needs two nodes"},
                  {"s,a\nfrom,to\ns,b\na,t\nb,t\n", "n:1: \"s,a\" is like a row"}});
    ExpectErrors({{"s,0,0\nname,x,y\na,1,1\nt,2,0\n", "n:1: \"s,0,0\" is like a row"}}, Options(2));
}

TEST(LinkList, ALineOfCountsIsNoLink)
{
    const NetworkOptions options = Options({}, "0", "2");
    ExpectErrors({{"3 2\n0 10 20\n1 30 25\n2 50 22\n0 1 21\n1 2 20\n", "n:1: this row may count"},
                  {"3 3\n0 1 21\n1 2 20\n0 2 30\n", "n:1: this row may count"}},
                 options);
    EXPECT_TRUE(Says(Read("3 2\n0 1\n1 2\n", options).warnings, "n:1: this row may count"));
    EXPECT_EQ(Read("3 1\n0 1\n1 2\n", options).warnings, "");
}

TEST(LinkList, ARefusalShowsTheRowsAsTheyWereSplit)
{
    EXPECT_TRUE(Says(Read("Lab\nfrom,to,pdr\n\n\"s,1\",a,1\nroom 1,desk,t,1\nb,t,1\n").shown,
                     "\n  The first rows, split at commas:"
                     "\n    line 2, the header: \"from\", \"to\", \"pdr\""
                     "\n    line 4: \"s,1\", \"a\", \"1\""
                     "\n    line 5: \"room 1\", \"desk\", \"t\", \"1\""));
    ExpectErrors({{"s;a\na;b\n", "split at semicolons, with no header:\n    line 1: \"s\", \"a\""},
                  {"from,to\nRoom 1, desk,t\ns,t\n", "line 2: \"Room 1\", \"desk\", \"t\""},
                  {"s: a b\na: c\n", "line 2: \"a:\", \"c\""},
                  {"from,to\n", "line 1: \"from\", \"to\""}});
}

TEST(LinkList, Errors)
{
    ExpectErrors({
        {"s,a\na,t\nb\n", "n:3: a link needs two nodes"},
        {"s,a\n,b\na,t\n", "n:2: a link needs two nodes"},
        {"s,a\na,t\nb,t,s\n", "n:3: the row \"b,t,s\" does not fit"},
        {"S,a\na,t\n", "n: the source \"s\" is not in the network; did you mean \"S\"?"},
        {"from,to\n", "a header but no rows"},
        {"s,a\na,b\n", "n: the sink \"t\" is not in the network"},
        {"s,a\nb,t\n", "n: the source \"s\" has no path to the sink \"t\""},
        {"0,1,1,0,0\n1,0,0,1,1\n", "5 columns and no known header"},
        {"s," + Repeat("a", 1025), "limited to 1,024 bytes"},
        {"{\"nodes\": []}", "looks like JSON"},
        {"graph [\n  node [\n", "looks like GML"},
    });
    NetworkOptions chain = Options();
    chain.roles.sources = {"s", "a"};
    ExpectErrors({{"s,a\na,t\n", "through other sources, which do not relay"}}, chain);
    ExpectErrors({{"s,t\n", "there is no sink; name it with --sink"}}, Options({}, "s", ""));
    ExpectErrors({{"s,t\n", "both the sink and a source"}}, Options({}, "t", "t"));
}

TEST(Positions, EveryFormGivesTheDiamond)
{
    for (const char* text : {
             "name,x,y\ns,0,0\na,1,1\nb,1,-1\nt,2,0\n",
             "tagid x_location y_location\ns 0 0\na 1 1\nb 1 -1\nt 2 0\n",
             "node,Location X (cm),Location Y (cm)\ns,0,0\na,100,100\nb,100,-100\nt,200,0\n",
             "s 0 0\na 1 1\nb 1 -1\nt 2 0\n",
             "s 0 0 0\na 1 0 1\nb 1 0 -1\nt 2 0 0\n",
             "Y;Battery;X;ID\n0;3,1;0;s\n1;3;1;a\n-1;3;1;b\n0;3;2;t\n",
             "mac,x (cm),y [mm],z\ns,0,0,0\na,100,1000,0\nb,100,-1000,0\nt,200,0,0\n",
             "name,x,y\n,cm,cm\ns,0,0\na,100,100\nb,100,-100\nt,200,0\n",
             "# y x name\n0 0 s\n1 1 a\n-1 1 b\n0 2 t\n",
             "name,x (m),y (m)\ns,0 m,0 m\na,1 m,1m\nb,1,-1\nt,2 m,0 m\n",
             "name,x,y\ns,0 m,0 m\na,100 cm,1m\nb,1,-1\nt,2 m,0 m\n",
             ",Node,x,y\n0,s,0,0\n1,a,1,1\n2,b,1,-1\n3,t,2,0\n",
             "Knoten  X  Y  Ort\ns  0  0  an der Tür\na  1  1  Hof\nb  1  -1  Hof\nt  2  0  Hof\n",
             "graph { s [pos=\"0,0!\"]; a [pos=\"1,1\"]; b [x=1, y=-1]; t [pos=\"2,0,0\"] }",
         })
    {
        EXPECT_EQ(Read(text, Options(1.5)).shown, DIAMOND) << text;
    }
}

TEST(Adjacency, EveryFormGivesTheDiamond)
{
    for (const char* text : {
             "s a b\na s t\nb s t\nt a b\n",
             "# as NetworkX writes it\ns a b\na t\nb t\nt\n",
             "Links of the lab\ns,a,b\na,t,\nb,t,\n",
             "s: a, b\na: t\nb: t\n",
             "s -> ['a', 'b']\nt -> ['a', 'b']\n",
             "node,neighbours\ns,a b\nt,\"a,b\"\n",
             ",s,a,b,t\ns,0,1,1,0\na,1,0,0,1\nb,1,0,0,1\nt,0,1,1,0\n",
             "node;t;b;a;s\ns;;1;1;\na;1;;;\nb;1;;;\nt;;;;\n",
             "s a b t\n1 1 1 0\n1 1 0 1\n1 0 1 1\n0 1 1 1\n",
             "s 0 7 3 0\na 7 0 0 2\nb 3 0 0 5\nt 0 2 5 0\n",
             ("\"s\" \"a\" \"b\" \"t\"\n\"s\" 0 1 1 0\n\"a\" 1 0 0 1\n\"b\" 1 0 0 1\n\"t\" 0 1 1 "
              "0\n"),
         })
    {
        EXPECT_EQ(Read(text).shown, DIAMOND) << text;
        EXPECT_FALSE(Says(Read(text).warnings, "repeated")) << text;
    }
    for (const char* text : {"0 1 2\n1 0 3\n2 0 3\n3 1 2\n",
                             "0 1 2\n1 3\n2 3\n",
                             "0\t1\t1\t0\n0\t0\t0\t1\n0\t0\t0\t1\n0\t0\t0\t0\n"})
    {
        const Reading reading = Read(text, Options({}, "0", "3"));
        EXPECT_EQ(reading.shown, "0-1 0-2 1-3 2-3, 0 to 3") << text;
        EXPECT_TRUE(Says(reading.warnings, "read as an adjacency"));
    }
    EXPECT_TRUE(Says(Read("s a uwb\na t uwb\n").warnings, "an adjacency list needs the header"));
    ExpectErrors({{",s,a,t\ns,0,5,9\na,5,0,4\nt,9,4,0\n", "a number for every pair"}});
}

TEST(Positions, NodesWithoutNamesAreNumbered)
{
    for (const char* text : {"x,y\n0,0\n8,1\n16,0\n",
                             "0 0\n8 1\n16 0\n",
                             "0.5,0,1\n8,1,1\n16,0,1\n",
                             "x,y,z,kind\n0,0,1,tag\n8,1,1,tag\n16,0,1,hub\n"})
    {
        const Reading reading = Read(text, Options(10, "0", "2"));
        EXPECT_EQ(reading.shown, "0-1 1-2, 0 to 2") << text;
        EXPECT_TRUE(Says(reading.warnings, "numbered from 0")) << text;
    }
    ExpectErrors({{"x,y\n0,0\n8,1\n", "x and y are positions, which need --range"}});
    const Reading sparse = Read("10 0 0\n25 8 1\n70 16 0\n", Options(10, "10", "70"));
    EXPECT_EQ(sparse.shown, "10-25 25-70, 10 to 70");
    EXPECT_TRUE(Says(sparse.warnings, "may hold names or x"));
    EXPECT_TRUE(Says(Read("id,x (m),y (m)\ns,10,50\na,10.1,50\nt,10.2,50\n", Options(35)).warnings,
                     "every node hears every other"));
}

TEST(LinkList, LinesCanBeSkippedAndANameMayHoldAComma)
{
    NetworkOptions options = Options();
    options.text.skipLines = 2;
    EXPECT_EQ(Read("site,lab\nday,1\ns,a\ns,b\na,t\nb,t\n", options).shown, DIAMOND);
    ExpectErrors({{"1\n2\ns,t\nb\n", "n:4: a link needs"}}, options);
    ExpectErrors({{"\"s,1\",t\n", "to name \"s,1\" in a list, keep the double quotes"}});
}

TEST(Positions, ThreeColumnsNeedAHeaderOrARange)
{
    const std::string text = "1 2 0\n2 3 0\n3 4 0\n";
    ExpectErrors({{text, "may be positions or weighted links; give --range"}},
                 Options({}, "1", "3"));
    EXPECT_EQ(Read(text, Options(2, "1", "3")).shown, "1-2 1-3 2-3, 1 to 3");
    EXPECT_EQ(Read(text + "1 3 0\n", Options({}, "1", "3")).shown, "1-2 1-3 2-3 3-4, 1 to 3");
    EXPECT_EQ(Read("from to weight\n" + text, Options({}, "1", "3")).shown, "1-2 2-3 3-4, 1 to 3");
    ExpectErrors({{"name,x,y\ns,0,0\nt,1,0\n", "give the radio range with --range"}});
}

TEST(Positions, RolesComeFromTheFileUnlessGiven)
{
    const std::string text = "name x y role\ns 0 0 Source\na 1 1\nb 1 -1 relay\nt 2 0 SINK\n";
    EXPECT_EQ(Read(text, Options(1.5, "", "")).shown, DIAMOND);
    EXPECT_EQ(Read(text, Options(1.5, "a", "")).shown, "a-s a-t b-s b-t, a to t");
    std::vector<std::string> warnings;
    const Network wired =
        ParseNetwork(text + "u 3 0 gateway\nm 1 0 Mains\n", "n", Options(1.5, "", ""), warnings);
    EXPECT_EQ(ListSinks(wired), (std::vector<NodeIndex>{3, 4}));
    EXPECT_EQ(wired.mains, std::vector<NodeIndex>{5});
    ExpectErrors({{text + "u 3 0 sorce\n", "n:6: the node \"u\" has the role \"sorce\""}},
                 Options(1.5, "", ""));
    EXPECT_EQ(Read(text + "u 9 9 router\n", Options(1.5)).shown, DIAMOND);
}

TEST(Positions, Errors)
{
    ExpectErrors(
        {
            {"s 0 0\nt 1 0\ns 2 0\n", "n:3: the node \"s\" is listed twice"},
            {"s 0 0\nt 1 O\n", "n:2: \"O\" in column 3 is not a number (node \"t\")"},
            {"a,abc,5\ns,0,0\nt,1,0\n", "n:1: \"abc\""},
            {"a,5\ns,0,0\nt,1,0\n", "n:1: \"\""},
            {"name,x,y\na,abc,def\ns,0,0\nt,1,0\n", "n:2: \"abc\""},
            {"name,x,y\ns,0,0\nt,1,0\na,abc,def\n", "n:4: \"abc\""},
            {"name,x,y\ns,0,0\nt,1,0\n\na,1,not known\n", "n:5: \"not known\""},
            {"name,x,y\ns,0,0\nt,1,nan\n", "n:3: \"nan\""},
            {"name,x,y\ns,0,0\nt,1e10,0\n", "n:3: the node \"t\" has a coordinate beyond"},
            {"name,x,y\ns,0,0\n,1,0\n", "n:3: a node has no name"},
            {"name,x,y,X\ns,0,0,0\n", "more than one column is headed \"x\""},
            {"name,x (px),y (px)\ns,0,0\n", "coordinates need m, cm"},
            {"name,lat,lon\ns,45.1,7.2\nt,45.1,7.3\n", "latitude and longitude are angles"},
            {"nom,nord,est\ns,0,0\nt,1,0\n", "n:1: expected a position, or a header"},
            {"0,0,1.5\n8,1,1.5\n16,0,1.5\n24,1,1.5\n", "column 1 may hold names or x"},
            {"0,0,2\n0,1,2\n1,0,2\n1,1,2\n", "column 1 may hold names or x"},
            {"1 2 0\n9 3 1\n17 2 0\n", "column 1 may hold names or x"},
            {"0,1\n1,2\n", "head the columns x,y if they are positions, or from,to"},
            {"X,Y,name\n10.001,50.001,s\n10.0014,50.001,t\n", "these look like degrees"},
            {"s -122.2581 37.8751\nt -122.2590 37.8755\n", "these look like degrees"},
            {"name,x,y\ns,0,0\nt,100,0\n", "no node hears another: they span 100 m"},
        },
        Options(1.5));
}

TEST(GraphMl, AsNetworkXAndGephiWriteIt)
{
    const std::string text = GraphMl(
        R"(<key id="d0" for="node" attr.name="Role"><default>relay</default></key>
           <key id="d1" for="edge" attr.name="role"/><key id="x" for="node" attr.name="x"/>)",
        R"(<edge source="s" target="a"><data key="d1">sink</data></edge> <!-- <node id="z"/> -->
           <node id="s"><data key="d0">source</data><data key="x">-310.5</data></node>
           <node id='&#97;'/><node id="b"><port name="p"/><data key="other">&unknown;</data></node>
           <node id="t"><data key="d0"><![CDATA[sink]]></data></node>
           <edge source="s" target="b"/><edge source="t" target="a"/><edge source="b" target="t"/>)");
    EXPECT_EQ(Read(text, Options({}, "", "")).shown, DIAMOND);
}

TEST(GraphMl, YedNodesGoByLabelOrIdAndGroupsAreNoNodes)
{
    const auto node = [](const std::string& id, const std::string& label) {
        return "<node id='" + id + "'><data key='g'><y:ShapeNode><y:NodeLabel>" + label +
               "<y:LabelModel>x</y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>";
    };
    const std::string text =
        GraphMl("<key id='g' for='node' yfiles.type='nodegraphics'/>",
                node("n0", "s") + "<node id='n1'><graph>" + node("n1::n0", "R &amp; D") +
                    "</graph></node>" + node("n2", "t") +
                    "<edge source='n0' target='n1::n0'/><edge source='n1::n0' target='n2'/>");
    EXPECT_EQ(Read(text).shown, "R & D-s R & D-t, s to t");
    EXPECT_EQ(Read(text).warnings, "");
    EXPECT_EQ(Read(text, Options({}, "n0", "n2")).shown, "n0-n1::n0 n1::n0-n2, n0 to n2");
}

TEST(GraphMl, DeclaredEncodingIsUsed)
{
    const std::string text =
        "<?xml version='1.0' encoding='windows-1251'?><graphml><graph>"
        "<node id='s'/><node id='\xC4'/><edge source='s' target='\xC4'/></graph></graphml>";
    EXPECT_EQ(Read(text, Options({}, "s", "Д")).shown, "s-Д, s to Д");
}

TEST(GraphMl, Errors)
{
    ExpectErrors({
        {GraphMl("", "<node id='s'/>\n<node id='s'/>"), "n:4: the node \"s\" is listed twice"},
        {GraphMl("", "<node id='s'/><edge source='s' target='t'/>"),
         "n:3: the edge's target \"t\""},
        {GraphMl("", "<node/>"), "the node has no id"},
        {GraphMl("", "<node id=s/>"), "has no value in quotes"},
        {GraphMl("", "<node id='s'>"), "does not match"},
        {GraphMl("", "<hyperedge/>"), "hyperedge"},
        {GraphMl("", "</graph><graph>"), "second graph"},
        {GraphMl("", Repeat("<a>", 100)), "limit of 64"},
        {"<!DOCTYPE g [<!ENTITY e 'aaaa'>]><graphml><graph><node id='&e;'/>", "unknown entity"},
        {"<graphml><graph><node id='s'/>", "the file ends inside"},
        {"<?xml version='1.0'?><gexf/>", "not GraphML"},
    });
}

TEST(Dot, EveryFormGivesTheDiamond)
{
    for (const char* text : {
             "graph { s -- a -- t; s -- b -- t }",
             "/* c */\n# 1\nSTRICT DiGraph \"my net\"\n{\ns -> {a b} -> t // a -> b\n}\n",
             "graph G { rankdir=LR; node [shape=box]; edge [a=b][c=d]; \"s\":p:n -- a, b; a, b -- "
             "t [w=1.5] }",
             "graph { subgraph p { subgraph x {t} } subgraph q { s -- subgraph x {a b} } {a b} -- "
             "t }",
             "graph { subgraph mid { a; b } s -- subgraph mid {} t -- subgraph mid }",
             "graph { a [label=<<b>x -- y</b>>, tip=\"q \\\" -- \\\\\"]; s -- {a b} -- \"\\\n\" + "
             "\"t\" }",
             "graph { 0 [label=s]; 1 [label=a]; 2 [label=b]; 3 [label=t]; 0 -- {1 2} -- 3 }",
         })
    {
        EXPECT_EQ(Read(text).shown, DIAMOND) << text;
    }
    const char* roles =
        "graph { a; { node [role=source]; s -- a } t [role=sink]; s -- b; {a b} -- t [role=x] }";
    EXPECT_EQ(Read(roles, Options({}, "", "")).shown, DIAMOND);
    EXPECT_EQ(Read("graph s\ngraph t\n").shown, "graph-s graph-t, s to t");
}

TEST(Dot, Errors)
{
    ExpectErrors({
        {"graph {\ns -- t\n", "n:3: expected a name and found the end of the file"},
        {"graph {\ns -- }", "n:2: expected a name and found \"}\""},
        {"graph { s -- \"t }", "ends inside a string"},
        {"graph { s -- t /* }", "ends inside a comment"},
        {"graph { s -- tag-1 -- t }", "a name with a hyphen needs quotes"},
        {"graph { s -- t } graph { }", "keep one graph"},
        {"graph " + Repeat("{", 100), "limit of 64"},
    });
}

} // namespace
} // namespace ns3::hdr::test
