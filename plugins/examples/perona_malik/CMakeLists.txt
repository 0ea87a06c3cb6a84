cmake_minimum_required(VERSION 3.25)
project(perona_malik LANGUAGES Fortran)

find_package(Gyxel 1 REQUIRED)
gyxel_add_plugin(perona_malik_plugin plugin.f90)
