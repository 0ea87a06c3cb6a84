cmake_minimum_required(VERSION 3.25)
project(clahe LANGUAGES CXX)

find_package(Gyxel 1 REQUIRED)
gyxel_add_plugin(clahe_plugin plugin.cpp)
