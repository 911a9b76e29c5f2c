// SPDX-License-Identifier: GPL-2.0-only
// An unmodified OnOff application reaches a PacketSink through HDR, on the diamond.
// The two relays can carry about 20 packets a second; what is offered beyond that is dropped at
// the source's queue.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/hdr-helper.h"
#include "ns3/internet-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    constexpr uint32_t PACKET_BYTES = 50;
    constexpr uint16_t PORT = 9;
    double offeredPps = 10;
    bool wpan = false;
    std::string pcap;
    CommandLine cmd(__FILE__);
    cmd.AddValue("rate", "Packets a second that the application sends", offeredPps);
    cmd.AddValue("wpan", "Use 802.15.4 instead of the ideal radio", wpan);
    cmd.AddValue("pcap", "Write a pcap file for each tag, with this prefix", pcap);
    cmd.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(4);
    const Ptr<Node> source = nodes.Get(0);
    const Ptr<Node> sink = nodes.Get(3);
    hdr::HdrHelper helper;
    helper.SetRadioModel(wpan ? hdr::RadioModel::IEEE_802_15_4 : hdr::RadioModel::IDEAL);
    const auto network =
        helper.Install(nodes,
                       hdr::NetworkFromLinks(nodes, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, 3, {0}));
    if (!pcap.empty())
    {
        helper.EnablePcap(pcap, network->GetDevices());
    }

    // To IP, the whole network of tags is one link. The relays need no stack.
    const NetDeviceContainer tunnel = network->InstallTunnel();
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(NodeContainer(source, sink));
    const InetSocketAddress address(
        Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(tunnel).GetAddress(0),
        PORT);

    OnOffHelper sender("ns3::UdpSocketFactory", address);
    sender.SetConstantRate(DataRate(static_cast<uint64_t>(offeredPps * PACKET_BYTES * 8)),
                           PACKET_BYTES);
    sender.Install(source).Start(Seconds(100));
    const auto receiver = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::UdpSocketFactory", address).Install(sink).Get(0));

    Simulator::Stop(Seconds(400));
    Simulator::Run();
    const hdr::PacketLedger packets = network->GetResult().packets;
    std::cout << "offered " << packets.offered << ", received "
              << receiver->GetTotalRx() / PACKET_BYTES << ", dropped at the queue "
              << packets.dropped[static_cast<size_t>(hdr::DropReason::QUEUE_FULL)] << '\n';
    Simulator::Destroy();
}
