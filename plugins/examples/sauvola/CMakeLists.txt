cmake_minimum_required(VERSION 3.25)
project(sauvola LANGUAGES C)

find_package(Gyxel 1 REQUIRED)
gyxel_add_plugin(sauvola_plugin plugin.c)
