# SPDX-License-Identifier: GPL-2.0-only
cmake_minimum_required(VERSION 3.13)
project(hdr VERSION 0.1.0 LANGUAGES CXX)
include(cmake/standalone.cmake)
