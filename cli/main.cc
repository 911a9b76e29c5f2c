// SPDX-License-Identifier: GPL-2.0-only
#include "version.h"

#include <iostream>

int
main()
{
    std::cout << "hdr " << ns3::hdr::cli::HdrVersion() << '\n';
}
