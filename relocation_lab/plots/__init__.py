"""Pictures. Each draws on the Axes that it is given, or on new ones, and returns them."""

from .city import plot_instance, plot_requests, plot_schedule
from .loads import plot_loads
from .network import plot_network
from .panels import panels
from .report import plot_result
