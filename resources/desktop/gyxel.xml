<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-gyxel-workspace">
    <comment>Gyxel workspace</comment>
    <icon name="gyxel"/>
    <glob pattern="*.gxw"/>
  </mime-type>
  <mime-type type="text/x-gyxel-macro">
    <comment>Gyxel macro</comment>
    <sub-class-of type="text/plain"/>
    <icon name="gyxel"/>
    <glob pattern="*.gxm"/>
  </mime-type>
</mime-info>
