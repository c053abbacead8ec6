"""Contacts and orders as Django REST framework serves them by default. Arguments: a port and a database file."""
import sys
from wsgiref.simple_server import make_server

import django
from django.conf import settings

settings.configure(
    SECRET_KEY="for tests on loopback",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": sys.argv[2]}},
    REST_FRAMEWORK={
        "DEFAULT_AUTHENTICATION_CLASSES": [],
        "UNAUTHENTICATED_USER": None,
        "DEFAULT_PAGINATION_CLASS": "rest_framework.pagination.PageNumberPagination",
        "PAGE_SIZE": 2,
    },
)
django.setup()

from django.core.wsgi import get_wsgi_application
from django.db import connection, models
from rest_framework import filters, routers, serializers, viewsets
from rest_framework.response import Response


class Contact(models.Model):
    id = models.BigAutoField(primary_key=True)
    name = models.CharField(max_length=100)
    email = models.EmailField(null=True)
    updated = models.DateTimeField(auto_now=True)

    class Meta:
        app_label = "book"
        ordering = ["id"]


class ContactSerializer(serializers.ModelSerializer):
    class Meta:
        model = Contact
        fields = "__all__"


class Contacts(viewsets.ModelViewSet):
    queryset = Contact.objects.all()
    serializer_class = ContactSerializer
    filter_backends = [filters.SearchFilter]
    search_fields = ["name"]


class AddressSerializer(serializers.Serializer):
    city = serializers.CharField()


class LineSerializer(serializers.Serializer):
    quantity = serializers.IntegerField(min_value=1)


class OrderSerializer(serializers.Serializer):
    title = serializers.CharField()
    address = AddressSerializer()
    lines = LineSerializer(many=True)


class Orders(viewsets.ViewSet):
    def create(self, request):
        OrderSerializer(data=request.data).is_valid(raise_exception=True)
        return Response(request.data)


router = routers.SimpleRouter()
router.register("contacts", Contacts)
router.register("orders", Orders, basename="order")
urlpatterns = router.urls

with connection.schema_editor() as editor:
    editor.create_model(Contact)
make_server("127.0.0.1", int(sys.argv[1]), get_wsgi_application()).serve_forever()
