cmake_minimum_required(VERSION 3.25)
project(box_count LANGUAGES NONE)

find_package(Gyxel 1 REQUIRED)
gyxel_add_plugin(box_count_plugin plugin.pas)
