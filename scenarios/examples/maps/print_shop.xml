<?xml version="1.0" encoding="UTF-8"?>
<!-- An openTCS plant model: a one-way ring with a slow short cut, bays, and a door for one robot. -->
<model version="7.0.0" name="Print shop">
  <point name="S1" positionX="2000" positionY="0" type="HALT_POSITION"/>
  <point name="S2" positionX="6000" positionY="0" type="HALT_POSITION"/>
  <point name="S3" positionX="10000" positionY="0" type="HALT_POSITION"/>
  <point name="S4" positionX="14000" positionY="0" type="HALT_POSITION"/>
  <point name="S5" positionX="18000" positionY="0" type="HALT_POSITION"/>
  <point name="E1" positionX="20000" positionY="2000" type="HALT_POSITION"/>
  <point name="E2" positionX="20000" positionY="5000" type="HALT_POSITION"/>
  <point name="E3" positionX="20000" positionY="8000" type="HALT_POSITION"/>
  <point name="N5" positionX="18000" positionY="10000" type="HALT_POSITION"/>
  <point name="N4" positionX="14000" positionY="10000" type="HALT_POSITION"/>
  <point name="N3" positionX="10000" positionY="10000" type="HALT_POSITION"/>
  <point name="N2" positionX="6000" positionY="10000" type="HALT_POSITION"/>
  <point name="N1" positionX="2000" positionY="10000" type="HALT_POSITION"/>
  <point name="W2" positionX="0" positionY="8000" type="HALT_POSITION"/>
  <point name="W1" positionX="0" positionY="2000" type="HALT_POSITION"/>
  <point name="Racks" positionX="6000" positionY="-2500" type="HALT_POSITION"/>
  <point name="Feed 1" positionX="14000" positionY="-2500" type="HALT_POSITION"/>
  <point name="Feed 2" positionX="18000" positionY="-2500" type="HALT_POSITION"/>
  <point name="Table" positionX="14000" positionY="12500" type="HALT_POSITION"/>
  <point name="Door" positionX="22500" positionY="5000" type="HALT_POSITION"/>
  <point name="Ramp" positionX="25000" positionY="5000" type="HALT_POSITION"/>
  <point name="Socket" positionX="14000" positionY="7500" type="HALT_POSITION"/>
  <point name="Park 1" positionX="2000" positionY="2500" type="PARK_POSITION"/>
  <point name="Park 2" positionX="6000" positionY="2500" type="PARK_POSITION"/>
  <point name="Park 3" positionX="6000" positionY="7500" type="PARK_POSITION"/>
  <point name="Park 4" positionX="2000" positionY="7500" type="PARK_POSITION"/>
  <path name="S1 to S2" sourcePoint="S1" destinationPoint="S2" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="S2 to S3" sourcePoint="S2" destinationPoint="S3" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="S3 to S4" sourcePoint="S3" destinationPoint="S4" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="S4 to S5" sourcePoint="S4" destinationPoint="S5" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="S5 to E1" sourcePoint="S5" destinationPoint="E1" maxVelocity="1000" maxReverseVelocity="0">
    <pathLayout connectionType="BEZIER"><controlPoint x="382" y="0"/><controlPoint x="400" y="-18"/></pathLayout>
  </path>
  <path name="E1 to E2" sourcePoint="E1" destinationPoint="E2" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="E2 to E3" sourcePoint="E2" destinationPoint="E3" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="E3 to N5" sourcePoint="E3" destinationPoint="N5" maxVelocity="1000" maxReverseVelocity="0">
    <pathLayout connectionType="BEZIER"><controlPoint x="400" y="-182"/><controlPoint x="382" y="-200"/></pathLayout>
  </path>
  <path name="N5 to N4" sourcePoint="N5" destinationPoint="N4" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="N4 to N3" sourcePoint="N4" destinationPoint="N3" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="N3 to N2" sourcePoint="N3" destinationPoint="N2" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="N2 to N1" sourcePoint="N2" destinationPoint="N1" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="N1 to W2" sourcePoint="N1" destinationPoint="W2" maxVelocity="1000" maxReverseVelocity="0">
    <pathLayout connectionType="BEZIER"><controlPoint x="18" y="-200"/><controlPoint x="0" y="-182"/></pathLayout>
  </path>
  <path name="W2 to W1" sourcePoint="W2" destinationPoint="W1" maxVelocity="1500" maxReverseVelocity="0"/>
  <path name="W1 to S1" sourcePoint="W1" destinationPoint="S1" maxVelocity="1000" maxReverseVelocity="0">
    <pathLayout connectionType="BEZIER"><controlPoint x="0" y="-18"/><controlPoint x="18" y="0"/></pathLayout>
  </path>
  <path name="S3 to N3" sourcePoint="S3" destinationPoint="N3" maxVelocity="800" maxReverseVelocity="0"/>
  <path name="S2 to Racks" sourcePoint="S2" destinationPoint="Racks" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="S4 to Feed 1" sourcePoint="S4" destinationPoint="Feed 1" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="S5 to Feed 2" sourcePoint="S5" destinationPoint="Feed 2" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="N4 to Table" sourcePoint="N4" destinationPoint="Table" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="E2 to Door" sourcePoint="E2" destinationPoint="Door" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="Door to Ramp" sourcePoint="Door" destinationPoint="Ramp" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="N4 to Socket" sourcePoint="N4" destinationPoint="Socket" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="S1 to Park 1" sourcePoint="S1" destinationPoint="Park 1" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="S2 to Park 2" sourcePoint="S2" destinationPoint="Park 2" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="N2 to Park 3" sourcePoint="N2" destinationPoint="Park 3" maxVelocity="800" maxReverseVelocity="800"/>
  <path name="N1 to Park 4" sourcePoint="N1" destinationPoint="Park 4" maxVelocity="800" maxReverseVelocity="800"/>
  <locationType name="Transfer"><allowedOperation name="Load"/><allowedOperation name="Unload"/></locationType>
  <locationType name="Charger"><allowedOperation name="CHARGE"/></locationType>
  <location name="Paper" type="Transfer"><link point="Racks"/></location>
  <location name="Press 1" type="Transfer"><link point="Feed 1"/></location>
  <location name="Press 2" type="Transfer"><link point="Feed 2"/></location>
  <location name="Bindery" type="Transfer"><link point="Table"/></location>
  <location name="Dispatch" type="Transfer"><link point="Ramp"/></location>
  <location name="Charger" type="Charger"><link point="Socket"/></location>
  <block name="Loading door" type="SINGLE_VEHICLE_ONLY"><member name="Door to Ramp"/></block>
  <visualLayout name="Drawing" scaleX="50.0" scaleY="50.0"/>
</model>
