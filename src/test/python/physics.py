"""Robots in MuJoCo, among a scenario's walls. Nothing here knows Corral's rules."""

import importlib
import math
from typing import Any

import numpy as np
from cyclone import Command
from numpy.typing import NDArray

mujoco: Any = importlib.import_module("mujoco")  # It has no types.

Array = NDArray[np.float64]
TIMESTEP = 0.005
WALL_THICKNESS, WALL_HEIGHT = 0.1, 3


def walls(world: dict[str, Any]) -> list[tuple[Array, Array]]:
    """The opposite corners of the sides of the bounds, and of the obstacles, which must be upright boxes."""
    boxes = [(np.min(each["polygon"], axis=0), np.max(each["polygon"], axis=0)) for each in world.get("obstacles", [])]
    if "bounds" in world:
        (left, near), (right, far), thick = world["bounds"]["min"][:2], world["bounds"]["max"][:2], WALL_THICKNESS
        boxes += [(np.array([x, near]), np.array([x + thick, far])) for x in (left - thick, right)]
        boxes += [(np.array([left, y]), np.array([right, y + thick])) for y in (near - thick, far)]
    return boxes


class Fleet:
    """Free bodies, each with a geom called hull. Any contact of a hull but with the floor is noted."""

    def __init__(self, ids: list[str], world: dict[str, Any], bodies: list[str], actuators: list[str]) -> None:
        self.ids, self.walls = ids, walls(world)
        boxes = "".join(
            f'<geom name="wall{number}" type="box" pos="{(low + high)[0] / 2} {(low + high)[1] / 2} 0"'
            f' size="{(high - low)[0] / 2} {(high - low)[1] / 2} {WALL_HEIGHT}"/>'
            for number, (low, high) in enumerate(self.walls)
        )
        self.model = mujoco.MjModel.from_xml_string(f"""
            <mujoco>
              <option timestep="{TIMESTEP}" integrator="implicitfast"/>
              <worldbody><geom name="floor" type="plane" size="0 0 1" conaffinity="3"/>{boxes}{"".join(bodies)}</worldbody>
              <actuator>{"".join(actuators)}</actuator>
            </mujoco>""")
        self.data = mujoco.MjData(self.model)
        self.bodies = [self.model.body(robot).id for robot in ids]
        self.contacts: set[tuple[str, ...]] = set()
        mujoco.mj_forward(self.model, self.data)

    def positions(self) -> Array:
        return np.array(self.data.xpos[self.bodies])

    def rotations(self) -> Array:
        return np.array(self.data.xmat[self.bodies]).reshape(-1, 3, 3)

    def headings(self) -> Array:
        rotations = self.rotations()
        return np.array(np.arctan2(rotations[:, 1, 0], rotations[:, 0, 0]))

    def velocities(self) -> Array:
        """Along the world's axes, and then about the body's own."""
        return np.array(self.data.qvel.reshape(len(self.ids), -1)[:, :6])

    def obey(self, robot: int, command: Command) -> None:
        raise NotImplementedError

    def actuate(self) -> None:
        raise NotImplementedError

    def step(self) -> None:
        self.actuate()
        mujoco.mj_step(self.model, self.data)
        pairs = self.data.contact.geom
        for pair in pairs[pairs.min(axis=1) > 0] if len(pairs) else []:
            self.contacts.add(tuple(self.model.geom(geom).name for geom in pair))

    def push(self, robot: int, velocity: Array | None) -> None:
        """Pushes at the height of the axle until the robot slides at this velocity. None lets go."""
        force = 0 if velocity is None else np.clip(100 * (velocity - self.velocities()[robot, :2]), -20, 20)
        self.data.xfrc_applied[self.bodies[robot], :2] = force


class Burgers(Fleet):
    """Differential drives of a TurtleBot3 Burger's size and limits. The hull is the circle in which one turns."""

    RADIUS, WHEEL, TRACK = 0.105, 0.033, 0.16
    MAX_SPEED, MAX_TURN_RATE = 0.22, 2.84
    WHEEL_ACCELERATION = 1.0  # At the rim.
    TIMEOUT = 0.3  # Without a command for this long, a robot stops by itself.

    def __init__(self, ids: list[str], world: dict[str, Any], starts: Array, headings: Array) -> None:
        bodies, motors = [], []
        for robot, (x, y), heading in zip(ids, starts, headings, strict=True):
            wheels = ""
            for side, offset in ("left", self.TRACK / 2), ("right", -self.TRACK / 2):
                wheels += f"""
                    <body pos="0 {offset} 0"><joint name="{robot}-{side}" axis="0 1 0" armature="0.0005"/>
                      <geom type="sphere" size="{self.WHEEL}" mass="0.03" contype="2" conaffinity="0"/></body>"""
                motors.append(f'<velocity joint="{robot}-{side}" kv="0.2" forcerange="-0.7 0.7"/>')
            casters = "".join(
                f'<geom type="sphere" size="0.01" pos="{along} 0 {lift - 0.023}" mass="0.005" contype="2" conaffinity="0"'
                ' condim="1" priority="1"/>'
                for along, lift in ((-0.08, 0), (0.08, 0.003))
            )
            bodies.append(f"""
                <body name="{robot}" pos="{x} {y} {self.WHEEL}" euler="0 0 {math.degrees(heading)}"><freejoint/>
                  <inertial pos="-0.015 0 0.02" mass="0.94" diaginertia="0.004 0.004 0.004"/>
                  <geom name="{robot}" type="cylinder" size="{self.RADIUS} 0.085" pos="0 0 0.074"/>{wheels}{casters}
                </body>""")
        super().__init__(ids, world, bodies, motors)
        self.rims = np.zeros((len(ids), 2))
        self.commanded = np.zeros(len(ids))

    def obey(self, robot: int, command: Command) -> None:
        turn = max(-self.MAX_TURN_RATE, min(self.MAX_TURN_RATE, command.turn)) * self.TRACK / 2
        self.rims[robot] = [max(-self.MAX_SPEED, min(self.MAX_SPEED, command.forward + side * turn)) for side in (-1, 1)]
        self.commanded[robot] = self.data.time

    def actuate(self) -> None:
        self.rims[self.data.time - self.commanded > self.TIMEOUT] = 0
        most = self.WHEEL_ACCELERATION * TIMESTEP / self.WHEEL
        self.data.ctrl += np.clip(self.rims.ravel() / self.WHEEL - self.data.ctrl, -most, most)


class Quadrotors(Fleet):
    """Of a Crazyflie's size and weight. Each holds its last commanded place by four thrusts, from its true state."""

    MASS, INERTIA, ARM, MAX_THRUST, DRAG = 0.03, (1.7e-5, 1.7e-5, 2.9e-5), 0.033, 0.15, 0.006
    RADIUS, HEIGHT = 0.07, 0.03
    POSITION_GAINS, ATTITUDE_GAINS = (25, 8), (900, 55)
    ROTORS = ((1, 1, 1), (-1, 1, -1), (-1, -1, 1), (1, -1, -1))  # The signs of x, y and the spin.

    def __init__(self, ids: list[str], world: dict[str, Any], starts: Array) -> None:
        bodies, motors = [], []
        for robot, (x, y) in zip(ids, starts, strict=True):
            sites = ""
            for rotor, (along, across, spin) in enumerate(self.ROTORS):
                sites += f'<site name="{robot}-{rotor}" pos="{along * self.ARM} {across * self.ARM} 0"/>'
                motors.append(
                    f'<general site="{robot}-{rotor}" gear="0 0 1 0 0 {spin * self.DRAG}" dyntype="filter" dynprm="0.015"'
                    f' ctrlrange="0 {self.MAX_THRUST}"/>'
                )
            bodies.append(f"""
                <body name="{robot}" pos="{x} {y} {self.HEIGHT / 2}"><freejoint/>
                  <inertial pos="0 0 0" mass="{self.MASS}" diaginertia="{" ".join(map(str, self.INERTIA))}"/>
                  <geom name="{robot}" type="cylinder" size="{self.RADIUS} {self.HEIGHT / 2}"/>{sites}
                </body>""")
        super().__init__(ids, world, bodies, motors)
        self.places, self.armed = self.positions(), np.zeros(len(ids))
        wrenches = [[1, across * self.ARM, -along * self.ARM, spin * self.DRAG] for along, across, spin in self.ROTORS]
        self.mixer = np.linalg.inv(wrenches)

    def obey(self, robot: int, command: Command) -> None:
        self.places[robot], self.armed[robot] = command.position, 1

    def actuate(self) -> None:
        rotations, velocities = self.rotations(), self.velocities()
        wanted = self.POSITION_GAINS[0] * (self.places - self.positions()) - self.POSITION_GAINS[1] * velocities[:, :3]
        own = np.einsum("rij,ri->rj", rotations, np.clip(wanted, -4, 4) - self.model.opt.gravity)
        size = np.linalg.norm(own, axis=1)
        error = np.stack([-own[:, 1] / size, own[:, 0] / size, -0.1 * self.headings()], axis=1)
        torque = (self.ATTITUDE_GAINS[0] * error - self.ATTITUDE_GAINS[1] * velocities[:, 3:]) * self.INERTIA
        thrusts = np.column_stack([self.MASS * own[:, 2], torque]) @ self.mixer
        self.data.ctrl[:] = (thrusts * self.armed[:, None]).ravel()
